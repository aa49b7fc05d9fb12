import { InvalidInputError, LIMITS, toStorable } from '#contract';
import { Text } from './fields.js';
import { validateInput } from './validate-input.js';

export class FileDto {
  @Text(LIMITS.nameChars, { optional: true })
  filename?: string;
}

export function isForm(contentType: string): boolean {
  return /^multipart\/form-data/i.test(contentType);
}

export function parseFormBody(bytes: Buffer, contentType: string): Promise<FormData> {
  checkFieldCount(bytes);
  const response = new Response(bytes as Uint8Array<ArrayBuffer>, { headers: { 'content-type': contentType } });
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- The advice is to stream, but the body is already whole.
  return response.formData().catch(() => {
    throw InvalidInputError.at(['body'], 'is not valid multipart/form-data. Let your HTTP client set Content-Type.');
  });
}

export function filenameOf(file: File): string {
  return validateInput(FileDto, { filename: toStorable(file.name).trim() || null }, 'body').filename ?? 'upload';
}

/** A form is taken apart on the main thread, which a hundred thousand tiny fields would hold up. */
function checkFieldCount(bytes: Buffer): void {
  const headers = bytes.toString('latin1').matchAll(/\ncontent-disposition: ?form-data/gi);
  for (let count = 0; !headers.next().done;) {
    if (++count > LIMITS.formFields)
      throw InvalidInputError.at(['body'], `must have at most ${LIMITS.formFields} fields`);
  }
}
