import fc from 'fast-check';

/** What the generators may draw on besides the schema. */
export interface Stock {
  /** The OpenAPI document, for its `$ref`s. */
  document: object;
  /** The only address that a generated URL may have. */
  site: string;
  /** Values that the server has given out or is known to accept, by field name. */
  known: Map<string, unknown[]>;
}

// None of these may read as a URL.
const ODD_TEXT = [
  ...['', ' ', '\n', '\0', 'a\0b', '\ud83d', '\ufeff', '\u202e', '😀', 'İß', '%', '%00', '_', '\\', '"', "' OR 1=1 --"],
  ...[
    '..',
    '/',
    '*',
    '(',
    '(a+)+$',
    '{{',
    '{{a}}',
    '{}',
    '[]',
    '#/',
    'null',
    'true',
    'NaN',
    'Infinity',
    '-1',
    '0',
    '1.5',
  ],
  ...[
    '1e99',
    '2147483648',
    '9223372036854775808',
    '__proto__',
    'constructor',
    'toString',
    '$type',
    'data:',
    'data:;base64,',
  ],
  ...['0000-00-00', '+275760-09-13T00:00:00Z', 'x'.repeat(101), 'é'.repeat(1_001)],
];
const ODD_NUMBERS = [0, -0, -1, 0.5, 1e-320, 2 ** 31, -(2 ** 31) - 1, 2 ** 53, 1e21, 1e308];
const ODD_KEYS = [
  '',
  '__proto__',
  'constructor',
  'toJSON',
  'length',
  '$ref',
  '$type',
  'type',
  'properties',
  'items',
  'set',
];

export const oddText = fc.oneof(
  // Postgres refuses these, so they are the likeliest cause of a 500 in a new route.
  { weight: 2, arbitrary: fc.constantFrom('a\0b', 'a\0b', 'a\ud83d') },
  { weight: 4, arbitrary: fc.constantFrom(...ODD_TEXT) },
  { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 12 }) },
);

const { oddValue } = fc.letrec((tie) => ({
  oddValue: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(oddText, fc.constantFrom(...ODD_NUMBERS), fc.constantFrom(null, true, false)),
    fc.oneof(oddText, fc.constantFrom(...ODD_NUMBERS)),
    fc.array(tie('oddValue'), { maxLength: 3 }),
    fc.array(fc.tuple(fc.constantFrom(...ODD_KEYS), tie('oddValue')), { maxLength: 3 }).map(Object.fromEntries),
  ),
}));

const words = fc.constantFrom('anvils', 'Alder Forge', 'Company must manufacture anvils', 'employees');

/** Values that fit `schema`. They lean on its examples and on known values, so that many get past validation. */
export function fitting(schema, name: string, stock: Stock, depth = 0): fc.Arbitrary<unknown> {
  const whole = resolved(schema, stock);
  const good = stock.known.get(name) ?? (hasExample(whole) ? [whole.example] : []);
  const built = depth > 6 ? fc.constant(null) : ofType(whole, name, stock, depth);
  return good.length === 0 ? built : fc.oneof({ weight: 19, arbitrary: fc.constantFrom(...good) }, built);
}

function hasExample({ example }: { example?: unknown }): boolean {
  return !/^(null|\[\]|\{\}|"")$/.test(JSON.stringify(example ?? null));
}

function resolved({ $ref, allOf = [], ...own }, stock: Stock) {
  const target = $ref
    ?.split('/')
    .slice(1)
    .reduce((node, key) => node[key], stock.document);
  return Object.assign({}, ...[...(target ? [target] : []), ...allOf].map((part) => resolved(part, stock)), own);
}

function ofType(schema, name: string, stock: Stock, depth: number): fc.Arbitrary<unknown> {
  const inner = (part, partName = name) => fitting(part, partName, stock, depth + 1);
  const { type, minimum = 0, maximum = 10, minItems = 0, properties, required = [] } = schema;
  const choices = schema.oneOf ?? schema.anyOf;
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (choices) return fc.oneof(...choices.map((choice) => inner(choice)));
  if (type === 'boolean') return fc.boolean();
  if (type === 'integer' || type === 'number') return fc.constantFrom(minimum, Math.min(minimum + 1, maximum), maximum);
  if (type === 'string') return words;
  if (type === 'array')
    return fc.array(inner(schema.items ?? {}, ''), { minLength: minItems, maxLength: minItems + 1 });
  if (!properties) return type === 'object' ? fc.dictionary(words, words, { maxKeys: 2 }) : oddValue;

  const fields = Object.entries<{ example?: unknown }>(properties).map(([key, part]) => {
    const isKnown = stock.known.has(key);
    const isUsual = required.includes(key) || hasExample(part) || (isKnown && !/_id$|^url$/.test(key));
    const absent = { weight: isUsual ? 0 : isKnown ? 1 : 5, arbitrary: fc.constant(undefined) };
    return [key, fc.oneof(absent, inner(part, key))];
  });
  return fc.record(Object.fromEntries(fields));
}

/** The value with up to two of its parts, at any depth, replaced, dropped or given an odd neighbour. */
export function mutated(value: fc.Arbitrary<unknown>): fc.Arbitrary<unknown> {
  const change = fc.record({
    place: fc.nat(),
    kind: fc.constantFrom('replace', 'replace', 'reword', 'reword', 'drop', 'add'),
    key: fc.constantFrom(...ODD_KEYS),
    odd: oddValue,
    text: oddText,
  });
  return fc.tuple(value, fc.array(change, { maxLength: 2 })).map(([original, changes]) => {
    const root = JSON.parse(JSON.stringify({ body: original }));
    for (const { place, kind, key, odd, text } of changes) {
      const all = placesIn(root);
      const places = kind === 'reword' ? all.filter(([holder, at]) => typeof holder[at] === 'string') : all;
      if (places.length === 0) continue;
      const [holder, at] = places[place % places.length];
      const set = (name, value) =>
        Object.defineProperty(holder, name, { value, enumerable: true, writable: true, configurable: true });
      if (kind === 'drop') delete holder[at];
      else if (kind === 'add') set(Array.isArray(holder) ? holder.length : key, JSON.parse(JSON.stringify(odd)));
      else set(at, kind === 'reword' ? text : JSON.parse(JSON.stringify(odd)));
    }
    return root.body;
  });
}

function placesIn(holder: unknown): [Record<string, unknown>, string][] {
  if (typeof holder !== 'object' || holder === null) return [];
  return Object.entries(holder).flatMap(([key, value]) => [[holder, key], ...placesIn(value)] as never);
}

/** JSON in which whatever the server could take for an address is a page of the stand-in site. */
export function toSafeJson(value: unknown, { site }: Stock): string | undefined {
  return JSON.stringify(value, (key, item) => {
    const isAddress = typeof item === 'string' && (/url|domain|host/i.test(key) || item.includes('://'));
    return isAddress && !item.startsWith(site) ? site + item : item;
  });
}
