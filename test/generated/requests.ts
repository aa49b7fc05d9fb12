import fc from 'fast-check';
import type { RawRequest } from '../support/raw-request.js';
import { fitting, mutated, oddText, type Stock, toSafeJson } from './values.js';

export interface Route {
  method: string;
  path: string;
  parameters?: { name: string; in: string; required?: boolean; schema?: object }[];
  requestBody?: { content: Record<string, { schema?: object }> };
  responses: Record<string, { content?: Record<string, { schema: object }> } | undefined>;
}

const FORM = 'multipart/form-data; boundary=b';
const part = (disposition: string, content: string) =>
  `--b\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${content}\r\n`;

const FILES = [
  'name,about\nAcme,Makes anvils\n',
  '# Acme\n\nMakes anvils.',
  '{"name":"Acme"}\n',
  '<p>Acme',
  '"',
  '%PDF-1.4',
  'PK\x03\x04',
  '\xff\xfe\0',
  '',
];
const ODD_HEADERS = {
  'content-type': [
    '',
    ';',
    'text/plain; charset=utf-16',
    'multipart/form-data',
    FORM,
    'image/png',
    'application/pdf',
    'é',
  ],
  'content-encoding': ['gzip', 'é'],
  'transfer-encoding': ['chunked'],
  accept: ['', 'text/event-stream', 'text/csv;q=x'],
  origin: ['null', 'é'],
  range: ['bytes=9-0'],
  authorization: ['Bearer', 'Bearer é'],
  'x-api-key': ['', 'é', 'x'.repeat(5_000)],
  'last-event-id': ['', '-1', 'é', '9'.repeat(30)],
  'idempotency-key': ['', 'same', 'é', 'x'.repeat(5_000)],
  'parallel-beta': [',', 'é'],
};

const mostly = <T>(usual: fc.Arbitrary<T>, rare: fc.Arbitrary<T>, odds = 4) =>
  fc.oneof({ weight: odds, arbitrary: usual }, rare);

/** Percent-encoded, and sometimes wrongly. */
const oddSegment = mostly(
  oddText.map((text) => encodeURIComponent(text.toWellFormed())),
  fc.constantFrom('%', '%zz', '%ff', '%ed%a0%bd', '%2f', ';a=b', 'x'.repeat(5_000)),
);

export function requestsTo(route: Route, stock: Stock): fc.Arbitrary<RawRequest> {
  return fc
    .tuple(pathOf(route, stock), queryOf(route, stock), bodyOf(route, stock), headersOf(route))
    .map(([path, query, { type, body }, headers]) => ({
      method: route.method,
      path: path + query,
      headers: { ...(type && { 'content-type': type }), ...headers },
      body,
    }));
}

function pathOf({ path }: Route, { known }: Stock): fc.Arbitrary<string> {
  const ids = [...known].flatMap(([name, values]) => (name.endsWith('_id') ? values.map(String) : []));
  const segments = path.split('/').map((segment) => {
    const [, name] = /^\{(.*)\}$/.exec(segment) ?? [];
    if (!name) return fc.constant(segment);
    const real = fc.constantFrom(...(known.get(name) ?? ['makers']).map(String));
    const nearMiss = real.map((id) => id.replace(/.$/, (last) => (last === '0' ? '1' : '0')));
    return mostly(real, fc.oneof(oddSegment, nearMiss, fc.constantFrom('makers', ...ids)), 3);
  });
  return fc.tuple(...segments).map((parts) => parts.join('/'));
}

function queryOf({ parameters = [] }: Route, stock: Stock): fc.Arbitrary<string> {
  const declared = parameters.filter((parameter) => parameter.in === 'query');
  const pairs = declared.map(({ name, required, schema = {} }) => {
    const good = fitting(schema, name, stock).map((value) => {
      const safe = JSON.parse(toSafeJson({ [name]: value }, stock)!)[name];
      return encodeURIComponent((typeof safe === 'string' ? safe : JSON.stringify(safe)).toWellFormed());
    });
    const pair = (/url/i.test(name) ? good : mostly(good, oddSegment, 2)).map((value) => `${name}=${value}`);
    const given = mostly(
      pair,
      fc.tuple(pair, pair).map((twice) => twice.join('&')),
      9,
    );
    return required ? mostly(given, fc.constant('')) : mostly(fc.constant(''), given, declared.length + 1);
  });
  const strayName = fc.constantFrom('__proto__', 'constructor', 'limit[]', 'token', '%00', '');
  const stray = mostly(
    fc.constant(''),
    fc.tuple(strayName, oddSegment).map((pair) => pair.join('=')),
    9,
  );
  return fc.tuple(...pairs, stray).map((all) => all.filter(Boolean).join('&').replace(/^./, '?$&'));
}

function headersOf({ parameters = [] }: Route): fc.Arbitrary<Record<string, string>> {
  const odd = Object.entries(ODD_HEADERS).flatMap(([name, values]) => values.map((value) => ({ [name]: value })));
  const declared = parameters
    .filter((parameter) => parameter.in === 'header')
    .map(({ name }) => oddSegment.map((value) => ({ [name.toLowerCase()]: value })));
  return mostly(fc.constant({}), fc.oneof(fc.constantFrom(...odd), ...declared), 3);
}

function bodyOf({ requestBody }: Route, stock: Stock): fc.Arbitrary<{ type?: string; body?: Buffer | string }> {
  const bytes = fc.constantFrom(...FILES).map((file) => Buffer.from(file, 'latin1'));
  const broken = fc.record({
    type: fc.constant('application/json'),
    body: fc.oneof(bytes, fc.constantFrom('null', '[]', '{', '{"a":1e999}', '{"__proto__":{"a":1}}')),
  });
  const forms = fc
    .tuple(fc.constantFrom('file', 'content', ''), fitting({}, 'filename', stock), oddText, fc.constantFrom(...FILES))
    .map(([field, filename, text, file]) => ({
      type: FORM,
      body: `${part('name="keys"', text)}${part(`name="${field}"; filename="${filename}"`, file)}--b--`,
    }));
  const declared = Object.entries(requestBody?.content ?? {}).map(([type, { schema = {} }]) => {
    if (type.startsWith('multipart/')) return { weight: 1, arbitrary: forms };
    if (type !== 'application/json') return { weight: 1, arbitrary: bytes.map((body) => ({ type, body })) };
    const json = mutated(fitting(schema, '', stock)).map((value) => ({ type, body: toSafeJson(value, stock) }));
    return { weight: 4, arbitrary: json };
  });
  return mostly(declared.length > 0 ? fc.oneof(...declared) : fc.constant({}), broken, 12);
}
