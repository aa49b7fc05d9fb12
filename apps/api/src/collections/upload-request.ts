import type { FastifyRequest } from 'fastify';
import { InvalidInputError } from '#contract';
import { filenameOf, isForm, parseFormBody } from '../validation/form-body.js';
import { FILE_HINT, parseJsonBody } from '../validation/json-body.js';
import { validateInput } from '../validation/validate-input.js';
import { DocumentsDto } from './collections.dto.js';

/** A file, as a form or as the raw body, or else documents as JSON. `filename` is the query's. */
export async function readUpload(
  { body, headers }: FastifyRequest,
  filename: string | undefined,
): Promise<{ filename: string; bytes: Uint8Array } | DocumentsDto> {
  const bytes = Buffer.isBuffer(body) ? body : Buffer.alloc(0);
  const type = headers['content-type'] ?? '';
  if (!isForm(type)) return filename === undefined ? readDocuments(bytes) : { filename, bytes };

  const [file, ...others] = [...(await parseFormBody(bytes, type)).values()].filter((part) => part instanceof File);
  if (!file || others.length > 0)
    throw InvalidInputError.at(['body'], 'must hold exactly one file, as with curl -F file=@firms.jsonl');
  return { filename: filename ?? filenameOf(file), bytes: new Uint8Array(await file.arrayBuffer()) };
}

function readDocuments(bytes: Buffer): DocumentsDto {
  const json = parseJsonBody(bytes, FILE_HINT);
  if ('documents' in json) return validateInput(DocumentsDto, json, 'body');
  throw new InvalidInputError([{ loc: ['body', 'documents'], msg: `is required. ${FILE_HINT}`, type: 'missing' }]);
}
