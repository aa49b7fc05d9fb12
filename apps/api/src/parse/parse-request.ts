import type { FastifyRequest } from 'fastify';
import { InvalidInputError, LIMITS, messageOf, type Problem, toStorable } from '#contract';
import { Upload } from '#parsing';
import { checkStorable, parseJsonBody } from '../validation/json-body.js';
import { validateInput } from '../validation/validate-input.js';
import { FileDto, ParseDto } from './parse.dto.js';

type Fields = Record<string, unknown>;

/** Types that no client sends JSON under, so they mark a file even without a name. */
const FILE_TYPE = /^(?:image\/|application\/pdf|text\/html)/i;
const MOST_FORM_FIELDS = 20;

/** The one input, from a JSON body, a form or a raw file. Whatever the body leaves out may be in the query. */
export async function readParseRequest({ body, query, headers }: FastifyRequest): Promise<ParseDto> {
  const bytes = Buffer.isBuffer(body) ? body : Buffer.alloc(0);
  const type = headers['content-type'] ?? '';
  const { filename: named, ...inQuery } = fromText(Object.entries(query as Fields), 'query');
  const { filename } = validateInput(FileDto, { filename: named }, 'query');

  let inBody: Fields;
  if (/^multipart\/form-data/i.test(type)) inBody = await readForm(bytes, type);
  else if (filename ?? FILE_TYPE.test(type)) inBody = { content: new Upload(bytes, filename ?? 'upload', type) };
  else inBody = readJson(bytes);
  return validateInput(ParseDto, { ...inQuery, ...inBody }, 'body');
}

function readJson(bytes: Buffer): Fields {
  if (/^[^{]/.test(bytes.toString('utf8', 0, 100).trim())) {
    throw InvalidInputError.at(['body'], 'must be a JSON object. To send a file as the body, add ?filename=');
  }
  // The route's larger limit is for files. That much JSON structure would hold up the main thread for seconds.
  const start = bytes.indexOf('"data:');
  checkJsonSize(bytes.length - (start < 0 ? 0 : bytes.indexOf('"', start + 1) - start), ['body']);
  return parseJsonBody(bytes);
}

function checkJsonSize(size: number, loc: Problem['loc']): void {
  if (size <= LIMITS.jsonBodyBytes) return;
  throw InvalidInputError.at(loc, `must be at most ${LIMITS.jsonBodyBytes / 2 ** 20} MiB, apart from a file`);
}

async function readForm(bytes: Buffer, type: string): Promise<Fields> {
  checkFieldCount(bytes);
  const response = new Response(bytes as Uint8Array<ArrayBuffer>, { headers: { 'content-type': type } });
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- The advice is to stream, but the body is already whole.
  const form = await response.formData().catch(() => {
    throw InvalidInputError.at(['body'], 'is not valid multipart/form-data. Let your HTTP client set Content-Type.');
  });
  const fields: [string, unknown][] = [];
  for (const [name, value] of form) {
    // `file` is what most upload widgets call it.
    const field = name === 'file' ? 'content' : name;
    if (fields.some(([other]) => other === field)) throw InvalidInputError.at(['body', field], 'must be sent once');
    if (typeof value === 'string') fields.push([field, value]);
    else if (field !== 'content') fields.push([field, await value.text()]);
    else fields.push([field, await uploadOf(value)]);
  }
  return fromText(fields, 'body');
}

/** A form is taken apart on the main thread, which a hundred thousand tiny fields would hold up. */
function checkFieldCount(bytes: Buffer): void {
  const headers = bytes.toString('latin1').matchAll(/\ncontent-disposition: ?form-data/gi);
  for (let count = 0; !headers.next().done;) {
    if (++count > MOST_FORM_FIELDS)
      throw InvalidInputError.at(['body'], `must have at most ${MOST_FORM_FIELDS} fields`);
  }
}

async function uploadOf(file: File): Promise<Upload> {
  const { filename = 'upload' } = validateInput(FileDto, { filename: toStorable(file.name).trim() || null }, 'body');
  return new Upload(new Uint8Array(await file.arrayBuffer()), filename, file.type);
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
  try {
    return JSON.parse(text);
  } catch (error) {
    throw InvalidInputError.at(loc, `is not valid JSON: ${toStorable(messageOf(error))}`);
  }
}
