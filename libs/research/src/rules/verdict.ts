import type { Claim, Subject } from '../judge.js';
import { checkFields } from './check-fields.js';
import { checkNumber } from './check-number.js';
import { checkPlace } from './check-place.js';
import { checkSentences } from './check-sentences.js';
import { quoted, undecided, type Finding } from './finding.js';
import { rankOfPlace } from './places.js';
import type { Requirement, Test } from './requirement.js';
import type { Reading } from './statements.js';
import { occurs } from './terms.js';
import { kindOf } from './vocabulary.js';
import { tokenize } from './tokens.js';

export function claimFor(field: string, requirement: Requirement, reading: Reading): Claim {
  const groups = requirement.map((tests) => anyOf(tests.map((test) => check(test, reading))));
  const deciding =
    groups.find((group) => group[0]?.verdict === 'not_met') ??
    groups.find((group) => group[0]?.verdict === 'unknown') ??
    groups.flat();
  const verdict = deciding[0]?.verdict ?? 'unknown';
  const cited = deciding.flatMap(({ evidence, support }) => [evidence, support].filter((one) => one !== undefined));
  const quotes = new Map(cited.map(({ quote, passage }) => [quote, passage]));
  const values = new Set(deciding.flatMap(({ value }) => value ?? []));
  return {
    field,
    verdict,
    value: [...values].join('; ') || null,
    reasoning: [...new Set(deciding.map(({ reasoning }) => reasoning))].join(' '),
    confidence: deciding.every(({ evidence, loose }) => evidence && !loose) && verdict !== 'unknown' ? 'medium' : 'low',
    quotes: [...quotes].map(([text, passage]) => ({ passage, text })),
    ...(verdict === 'met' && quotes.size === 0 && { byAbsence: true }),
  };
}

/** Why the record cannot be of the kind asked for: it files the subject's name under "Country", say, not "Company". */
export function wrongKind({ name, entityType }: Subject, reading: Reading): string | undefined {
  const wanted = kindOf(tokenize(entityType).at(-1));
  const labels = reading.labelsOf(name).filter((label) => /\bname\b/i.test(label));
  if (labels.some((label) => /^(?:full )?name$/i.test(label))) return undefined;
  const kinds = labels.flatMap(tokenize).filter((word) => kindOf(word) !== undefined);
  if (wanted === undefined || kinds.some((word) => kindOf(word) === wanted)) return undefined;
  return kinds[0] && `The record describes a ${kinds[0].plain}, and the run asks for ${entityType}.`;
}

/** The findings that settle a choice: one that passes, else one that is open, else all that fail. */
function anyOf(findings: Finding[]): Finding[] {
  const best =
    findings.find(({ verdict }) => verdict === 'met') ?? findings.find(({ verdict }) => verdict === 'unknown');
  return best ? [best] : findings;
}

function check(test: Test, reading: Reading): Finding {
  const finding = checkPositive(test, reading);
  if (!test.negated) return finding;
  if (finding.verdict !== 'unknown') return { ...finding, verdict: finding.verdict === 'met' ? 'not_met' : 'met' };
  if (test.kind !== 'words' || test.terms.length === 0 || reading.isEmpty) return finding;
  const mentioned = reading
    .about(test.terms)
    .everything.some((words) => test.terms.every((term) => occurs(term, words)));
  return mentioned ? finding : { verdict: 'met', reasoning: `Nothing that was read mentions ${quoted(test.terms)}.` };
}

function checkPositive(test: Test, reading: Reading): Finding {
  if (test.kind === 'number') return checkNumber(test, reading);
  if (test.kind === 'place') return checkPlace(test, reading);
  if (test.terms.length === 0) return undecided('The condition has no words to look for.');

  // A record names its subject all over, which does not make Peru border Peru.
  if (test.terms.length > 1 && test.terms.some((term) => reading.isSubject(term))) {
    return undecided('The condition names the subject itself.');
  }

  const [only, another] = test.terms;
  if (only && !another && rankOfPlace(only.text) === 'country') {
    return undecided(`The rules cannot tell which tie to ${quoted([only])} is meant.`);
  }

  const { fields, sentences } = reading.about(test.terms);
  return (
    checkFields(test, fields) ??
    checkSentences(test, sentences) ??
    undecided(`No field or sentence about the subject states ${quoted(test.terms)}.`)
  );
}
