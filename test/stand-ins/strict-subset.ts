// Written from OpenAI's published rules and sharing no code with the product, so that it can catch the product out.

type Node = Record<string, unknown>;

const TYPES = ['string', 'number', 'integer', 'boolean', 'object', 'array', 'null'];
const FORMATS = ['date-time', 'time', 'date', 'duration', 'email', 'hostname', 'ipv4', 'ipv6', 'uuid'];
const KEYWORDS = [
  ...['type', 'title', 'description', 'enum', 'const', 'anyOf', '$ref', '$defs'],
  ...['properties', 'required', 'additionalProperties', 'items', 'minItems', 'maxItems'],
  ...['pattern', 'format', 'minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
];

const isNode = (value: unknown): value is Node => typeof value === 'object' && value !== null && !Array.isArray(value);
const lengthOf = (values: unknown[]) => values.reduce<number>((sum, value) => sum + String(value).length, 0);

/** Every reason OpenAI would have to refuse this schema with `strict: true`. */
export function strictSubsetFaults(root: unknown): string[] {
  if (!isNode(root) || root.type !== 'object' || 'anyOf' in root) return ['the root must be of type "object"'];
  const faults: string[] = [];
  const totals = { properties: 0, enumValues: 0, chars: 0, depth: 0 };

  function visit(node: unknown, path: string, depth: number): void {
    const fault = (text: string) => void faults.push(`In context=${path}, ${text}`);
    if (!isNode(node)) return fault('a schema must be an object');
    for (const keyword of Object.keys(node)) if (!KEYWORDS.includes(keyword)) fault(`'${keyword}' is not permitted`);
    for (const [name, child] of Object.entries(node.$defs ?? {})) visit(child, `${path}/$defs/${name}`, 0);

    if ('$ref' in node) {
      const known = ['#', ...Object.keys((root as Node).$defs ?? {}).map((name) => `#/$defs/${name}`)];
      if (!known.includes(node.$ref as string)) fault('$ref must name a local definition');
      if (Object.keys(node).length > 1) fault('$ref cannot have other keywords');
      return;
    }
    if ('anyOf' in node) {
      if (!Array.isArray(node.anyOf) || node.anyOf.length === 0) return fault("'anyOf' must list schemas");
      return node.anyOf.forEach((branch, index) => visit(branch, `${path}/anyOf/${index}`, depth));
    }

    const types = [node.type].flat() as string[];
    if (!types.every((type) => TYPES.includes(type))) return fault("schema must have a valid 'type' key");
    if ('format' in node && !FORMATS.includes(node.format as string)) fault(`'${node.format}' is not a valid format`);
    if ('const' in node) totals.chars += lengthOf([node.const]);
    if ('enum' in node) {
      if (!Array.isArray(node.enum) || node.enum.length === 0) return fault("'enum' must list values");
      totals.enumValues += node.enum.length;
      totals.chars += lengthOf(node.enum);
      if (node.enum.length > 250 && lengthOf(node.enum) > 15_000) fault('a large enum exceeds 15000 characters');
    }
    if (types.includes('array') || types.includes('object')) totals.depth = Math.max(totals.depth, depth + 1);
    if (types.includes('array')) visit(node.items, `${path}/items`, depth + 1);
    if (!types.includes('object')) return;

    if (node.additionalProperties !== false) fault("'additionalProperties' is required to be supplied and to be false");
    if (!isNode(node.properties)) return fault('object schema missing properties');
    const names = Object.keys(node.properties);
    const required = Array.isArray(node.required) ? node.required : [];
    if (required.length !== names.length || !names.every((name) => required.includes(name))) {
      fault("'required' must be an array of every key in properties and no other");
    }
    totals.properties += names.length;
    totals.chars += lengthOf(names);
    for (const name of names) visit(node.properties[name], `${path}/properties/${name}`, depth + 1);
  }

  visit(root, '#', 0);
  if (totals.depth > 10) faults.push(`${totals.depth} levels of nesting exceeds the limit of 10`);
  if (totals.properties > 5_000) faults.push('expected at most 5000 properties');
  if (totals.enumValues > 1_000) faults.push('expected at most 1000 enum values in total');
  if (totals.chars > 120_000) faults.push('expected at most 120000 characters of names and values');
  return faults;
}
