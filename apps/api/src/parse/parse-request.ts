import type { FastifyRequest } from 'fastify';
import { InvalidInputError, LIMITS, messageOf, type Problem, toStorable } from '#contract';
import { Upload } from '#extraction';
import { FileDto, filenameOf, isForm, parseFormBody } from '../validation/form-body.js';
import { checkStorable, FILE_HINT, hasTooManyValues, parseJsonBody } from '../validation/json-body.js';
import { validateInput } from '../validation/validate-input.js';
import { ParseDto } from './parse.dto.js';

type Fields = Record<string, unknown>;

/** Types that no client sends JSON under, so they mark a file even without a name. */
const FILE_TYPE = /^(?:image\/|application\/pdf|text\/html)/i;

/** The one input, from a JSON body, a form or a raw file. Whatever the body leaves out may be in the query. */
export async function readParseRequest({ body, query, headers }: FastifyRequest): Promise<ParseDto> {
  const bytes = Buffer.isBuffer(body) ? body : Buffer.alloc(0);
  const type = headers['content-type'] ?? '';
  const { filename: named, ...inQuery } = fromText(Object.entries(query as Fields), 'query');
  const { filename } = validateInput(FileDto, { filename: named }, 'query');

  let inBody: Fields;
  if (isForm(type)) inBody = await readForm(await parseFormBody(bytes, type));
  else if (filename ?? FILE_TYPE.test(type)) inBody = { content: new Upload(bytes, filename ?? 'upload', type) };
  else inBody = readJson(bytes);
  return validateInput(ParseDto, { ...inQuery, ...inBody }, 'body');
}

function readJson(bytes: Buffer): Fields {
  if (/^[^{]/.test(bytes.toString('utf8', 0, 100).trim())) {
    throw InvalidInputError.at(['body'], `must be a JSON object. ${FILE_HINT}`);
  }
  // The route's larger limit is for files. That much JSON structure would hold up the main thread for seconds.
  const start = bytes.indexOf('"data:');
  checkJsonSize(bytes.length - (start < 0 ? 0 : bytes.indexOf('"', start + 1) - start), ['body']);
  return parseJsonBody(bytes, FILE_HINT);
}

function checkJsonSize(size: number, loc: Problem['loc']): void {
  if (size <= LIMITS.jsonBodyBytes) return;
  throw InvalidInputError.at(loc, `must be at most ${LIMITS.jsonBodyBytes / 2 ** 20} MiB, apart from a file`);
}

async function readForm(form: FormData): Promise<Fields> {
  const fields: [string, unknown][] = [];
  for (const [name, value] of form) {
    // `file` is what most upload widgets call it.
    const field = name === 'file' ? 'content' : name;
    if (fields.some(([other]) => other === field)) throw InvalidInputError.at(['body', field], 'must be sent once');
    if (typeof value === 'string') fields.push([field, value]);
    else if (field !== 'content') fields.push([field, await value.text()]);
    else fields.push([field, new Upload(new Uint8Array(await value.arrayBuffer()), filenameOf(value), value.type)]);
  }
  return fromText(fields, 'body');
}

/** In a query or a form every value is text, and one left empty is not given. */
function fromText(entries: [string, unknown][], place: 'query' | 'body'): Fields {
  const given = entries.filter(([, value]) => value !== '');
  return Object.fromEntries(
    given.map(([name, text]) => {
      const isJson =
        typeof text === 'string' &&
        (name === 'schema' || name === 'example' || (name === 'keys' && /^\s*[[{]/.test(text)));
      const value = isJson ? jsonIn(text, [place, name]) : text;
      checkStorable(name, [place]);
      if (!(value instanceof Upload)) checkStorable(value, [place, name]);
      return [name, value];
    }),
  );
}

function jsonIn(text: string, loc: Problem['loc']): unknown {
  checkJsonSize(text.length, loc);
  if (hasTooManyValues(Buffer.from(text)))
    throw InvalidInputError.at(loc, `must hold at most ${LIMITS.jsonValues} values`);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw InvalidInputError.at(loc, `is not valid JSON: ${toStorable(messageOf(error))}`);
  }
}
