import { applyDecorators } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiQuery, ApiResponse, ApiSecurity } from '@nestjs/swagger';
import { CONFIDENCES, NO_USAGE } from '#contract';
import { ParseDto } from './parse.dto.js';

const string = { type: 'string' };
const list = (items: object) => ({ type: 'array', items });
const object = (properties: Record<string, object>) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
});

const citation = object({ url: string, title: string, excerpts: list(string), source_id: string });
const confidence = { ...string, enum: [...CONFIDENCES] };

const REPLY = object({
  data: { description: 'The fields asked for, or else the schema, keys or template suggested.' },
  basis: list(object({ field: string, reasoning: string, confidence, citations: list(citation) })),
  warnings: list(object({ type: string, message: string })),
  usage: object(Object.fromEntries(Object.keys(NO_USAGE).map((counter) => [counter, { type: 'integer' }]))),
  judge: { ...string, nullable: true, description: 'The id of the model, "rules", or null when code alone answered.' },
});

const REFUSAL = object({ type: string, error: object({ ref_id: string, message: string }) });

const IN_QUERY = {
  filename: 'Read the body as a file of this name: HTML, PDF, text or an image.',
  ...Object.fromEntries(
    ['keys', 'schema', 'example', 'template', 'suggest', 'prompt'].map((name) => [name, 'As in the body, for a file.']),
  ),
};

export function DocumentedParse(): MethodDecorator {
  return applyDecorators(
    ApiOperation({ summary: 'Turn text, a page or a file into JSON, with checked quotes' }),
    ApiSecurity('key'),
    ApiResponse({ status: 200, description: 'Done.', content: { 'application/json': { schema: REPLY } } }),
    ApiResponse({ status: '4XX', description: 'Refused.', schema: REFUSAL }),
    ApiConsumes('application/json', 'multipart/form-data'),
    ApiBody({ type: ParseDto }),
    ...Object.entries(IN_QUERY).map(([name, description]) =>
      ApiQuery({ name, description, type: String, required: false }),
    ),
  );
}
