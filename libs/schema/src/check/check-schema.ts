import type { JsonObject, SchemaFlaw, SchemaReport } from '#contract';
import { closedObject, objectAt } from '../keywords.js';
import { normalise } from '../normalise.js';
import { readOutputSchema } from '../output-schema.js';
import { rewrite } from '../rewrite.js';
import { isUnion } from '../shape.js';
import { expand, type Expansion } from '../shorthand/expand.js';
import { adviceOn } from './advice.js';
import { attempt, flaw, type Flaw, pointerTo, type Severity } from './flaw.js';
import { beyondLimits } from './limits.js';
import { type SchemaTarget, type Vendor, VENDORS } from './targets.js';
import { brokenRules } from './vendor-rules.js';
import { walk } from './walk.js';

const MAX_FINDINGS = 100;

/** What a target makes of a schema or shorthand. Never throws for bad input. */
export function checkSchema(input: unknown, target: SchemaTarget = 'muster'): SchemaReport {
  const { value: written, errors } = attempt(() => expand(input, []));
  if (!written) return report(errors, null);
  const vendor = target === 'muster' ? undefined : VENDORS[target];
  const inspect = (expansion: Expansion) => (vendor ? vendorFindings(expansion, vendor) : musterFindings(expansion));

  const flaws = inspect(written);
  if (vendor && flaws.length === 0) return report(flaws, written.schema);
  const rewritten = attempt(() => rewriteRoot(written, vendor));
  const remaining = rewritten.value ? inspect({ schema: rewritten.value, loc: [] }) : rewritten.errors;
  const obstacle = remaining.find(isError);
  if (!obstacle) return report(flaws, rewritten.value ?? null);
  if (!flaws.some(isError)) return report(flaws, written.schema);

  const pointer = pointerTo(obstacle.path);
  if (vendor && !ofSeverity(flaws, 'error').some((error) => error.pointer === pointer)) {
    const subject = `${rewritten.value ? 'the new form' : 'the schema'}${pointer && ` at ${pointer}`}`;
    flaws.push(flaw('warning', written.loc, `could not be rewritten, as ${subject} ${obstacle.message}`));
  }
  return report(flaws, null);
}

/** What is doubtful in an output schema that Muster accepts. */
export function schemaWarnings(schema: unknown): SchemaFlaw[] {
  const { value: written } = attempt(() => expand(schema, []));
  return written ? ofSeverity(musterFindings(written), 'warning') : [];
}

function musterFindings({ schema, loc, shorthand }: Expansion): Flaw[] {
  const { errors: refusal } = attempt(() => readOutputSchema(schema, loc));
  const { parts, errors } = walk(schema, loc);
  // Reading stops at the first fault, while the walk finds every malformed part.
  if (refusal.length > 0) return errors.length > 0 ? errors : refusal;
  if (!shorthand) return parts.flatMap(adviceOn);
  if (shorthand !== 'an example') return [];
  return [
    flaw('warning', loc, 'was read as an example, of which only names and types count; send a JSON Schema to say more'),
  ];
}

function vendorFindings({ schema, loc, shorthand }: Expansion, vendor: Vendor): Flaw[] {
  if (shorthand) return [flaw('error', loc, `is ${shorthand}, which ${vendor.name} does not read; send a JSON Schema`)];
  const { parts, errors } = walk(schema, loc);
  return [
    ...errors,
    ...beyondLimits(schema, loc, parts, vendor.name, vendor.limits),
    ...parts.flatMap((part) => brokenRules(part, vendor)),
  ];
}

function rewriteRoot({ schema, loc }: Expansion, vendor: Vendor | undefined): JsonObject {
  const root = normalise(schema, loc);
  const isObject = [root.type ?? 'object'].flat().includes('object') && !isUnion(root);
  if (isObject && Object.keys(objectAt(root, 'properties')).length === 0) return root;
  const whole = isObject ? { ...root, type: 'object' } : closedObject([['result', root]]);
  return vendor ? rewrite(whole, vendor) : whole;
}

function report(flaws: Flaw[], schema: JsonObject | null): SchemaReport {
  const errors = ofSeverity(flaws, 'error');
  return { valid: errors.length === 0, errors, warnings: ofSeverity(flaws, 'warning'), schema };
}

function ofSeverity(flaws: Flaw[], wanted: Severity): SchemaFlaw[] {
  const chosen = flaws.filter(({ severity }) => severity === wanted);
  return chosen.slice(0, MAX_FINDINGS).map(({ path, message }) => ({ pointer: pointerTo(path), message }));
}

function isError({ severity }: Flaw): boolean {
  return severity === 'error';
}
