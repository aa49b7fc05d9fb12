import type { FastifyRequest } from 'fastify';
import type { SentFile } from '#collections';
import { InvalidInputError, type TableOptions } from '#contract';
import { filenameOf, isForm, parseFormBody } from '../validation/form-body.js';
import { checkStorable, FILE_HINT, parseJsonBody } from '../validation/json-body.js';
import { validateInput } from '../validation/validate-input.js';
import { DocumentsDto, TableQuery, type UploadQuery } from './collections.dto.js';

/** A file, or else documents as JSON. */
export async function readUpload(request: FastifyRequest, query: UploadQuery): Promise<SentFile | DocumentsDto> {
  if (query.filename !== undefined || isForm(request.headers['content-type'] ?? '')) return readFile(request, query);
  const json = parseJsonBody(bytesOf(request), FILE_HINT);
  if ('documents' in json) return validateInput(DocumentsDto, json, 'body');
  throw new InvalidInputError([{ loc: ['body', 'documents'], msg: `is required. ${FILE_HINT}`, type: 'missing' }]);
}

/** A file as the raw body, or in a form whose other fields may stand in for the query's. */
export async function readFile(request: FastifyRequest, { filename, ...options }: UploadQuery): Promise<SentFile> {
  const type = request.headers['content-type'] ?? '';
  if (!isForm(type)) return { filename: filename ?? 'upload', bytes: bytesOf(request), options };

  const parts = [...(await parseFormBody(bytesOf(request), type))];
  const [file, ...others] = parts.map(([, part]) => part).filter((part) => part instanceof File);
  if (!file || others.length > 0)
    throw InvalidInputError.at(['body'], 'must hold exactly one file, as with curl -F file=@firms.csv');
  const fields = Object.fromEntries(parts.filter(([, part]) => typeof part === 'string' && part !== ''));
  const given: TableOptions = validateInput(TableQuery, fields, 'body');
  checkStorable(given, ['body']);
  const bytes = new Uint8Array(await file.arrayBuffer());
  return { filename: filename ?? filenameOf(file), bytes, options: { ...given, ...options } };
}

function bytesOf({ body }: FastifyRequest): Buffer {
  return Buffer.isBuffer(body) ? body : Buffer.alloc(0);
}
