import { LIMITS } from '#contract';
import { ListOf, Text } from '../validation/fields.js';

class DocumentDto {
  @Text(LIMITS.nameChars, {
    description: "The entity's name. A name ending in .txt or .md marks prose about any number of entities.",
    example: 'Acme',
  })
  name!: string;

  @Text(LIMITS.urlChars, { optional: true, blank: true, example: 'https://acme.example' })
  url?: string;

  @Text(LIMITS.documentChars, { blank: true, example: 'Acme makes anvils in Oslo.' })
  text!: string;
}

export class DocumentsDto {
  @ListOf(DocumentDto, [1, LIMITS.documentsPerUpload])
  documents!: DocumentDto[];
}

export class UploadQuery {
  @Text(LIMITS.nameChars, {
    optional: true,
    description: 'Read the body as a file of this name: JSON, JSON Lines, text, Markdown, HTML or PDF.',
  })
  filename?: string;
}
