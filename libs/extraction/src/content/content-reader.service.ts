import { Injectable } from '@nestjs/common';
import { Sources } from '#collections';
import { clip, LIMITS, type WorkContext } from '#contract';
import { Readers, recordText, UnreadableFileError } from '#documents';
import type { SourceText } from '#evidence';
import type { ModelImage } from '#model';
import { Judges, Web } from '#research';
import { modelOf, noModelError } from '../model.js';
import { Upload } from '../wire.js';
import { badContent, checkLength, type Content } from './content.js';
import { transcribe } from './transcribe.js';

/** Content as the stored text that citations quote. */
export interface StoredContent {
  source: SourceText;
  text: string;
}

export interface ReadingScope {
  workspaceId: string;
  /** What the request is after, for the description of an image. */
  wanted: string;
  /** HTML sent as text stays as it is, for a template that is written in HTML. */
  keepsMarkup: boolean;
  context: WorkContext;
}

interface Draft {
  url: string;
  title: string;
  text: string;
}

const MARKUP = /^<(?:!doctype html|!--|html|head|body|div|p|h[1-6]|table|[uod]l|article|section|main)[\s>]/i;

@Injectable()
export class ContentReader {
  constructor(
    private readonly sources: Sources,
    private readonly readers: Readers,
    private readonly web: Web,
    private readonly judges: Judges,
  ) {}

  /** Throws `InvalidInputError` for content that cannot be fetched or read, or holds no text. */
  async read(content: Content, scope: ReadingScope): Promise<StoredContent> {
    switch (content.kind) {
      case 'url':
        return this.fetch(content.url, scope);
      case 'image':
        return this.readImage(content.image, named(content.name), scope);
      case 'file':
        return this.readFile(content.file, scope);
      case 'json': {
        const text = recordText(Array.isArray(content.value) ? { item: content.value } : content.value);
        return this.store({ ...named('JSON'), text }, scope);
      }
      case 'text':
        return MARKUP.test(content.text) && !scope.keepsMarkup
          ? this.readFile(new Upload(Buffer.from(content.text), 'HTML', 'text/html; charset=utf-8'), scope)
          : this.store({ ...named('Text'), text: content.text }, scope);
    }
  }

  private async fetch(url: string, scope: ReadingScope): Promise<StoredContent> {
    const { workspaceId, context } = scope;
    const found = await this.web.browser({ workspaceId, policy: { include: [], exclude: [] } }, context).view(url);
    if ('reason' in found) {
      throw badContent(`the URL could not be read. ${found.reason}${found.transient ? ' It may work later.' : ''}`);
    }
    if ('image' in found) return this.readImage(found.image, { url: found.url, title: 'Image' }, scope);

    const { text } = await this.sources.get(workspaceId, found.source.id);
    checkNotBlank(text);
    // The cut may fall one short, before a surrogate pair.
    if (text.length >= LIMITS.parseTextChars - 1) {
      context.warn({ type: 'incomplete', message: `Only the page's first ${text.length} characters were read.` });
    }
    return { source: found.source, text };
  }

  private async readImage(image: ModelImage, origin: Omit<Draft, 'text'>, scope: ReadingScope): Promise<StoredContent> {
    const model = modelOf(this.judges.client);
    if (!model) throw noModelError('content', 'an image needs a model with vision');
    const text = await transcribe({ image, wanted: scope.wanted }, model, scope.context);
    return this.store({ ...origin, text }, scope);
  }

  private async readFile({ bytes, filename, contentType }: Upload, scope: ReadingScope): Promise<StoredContent> {
    const { context } = scope;
    const page = await this.readers
      .page({ bytes, contentType: typeOf(filename) ?? contentType, url: filename }, context.signal)
      .catch((error: unknown) => {
        throw error instanceof UnreadableFileError ? badContent(error.message) : error;
      });
    for (const message of page.warnings ?? []) context.warn({ type: 'file', message });
    return this.store({ ...named(filename), title: page.title || filename, text: page.text }, scope);
  }

  private async store(draft: Draft, { workspaceId }: ReadingScope): Promise<StoredContent> {
    checkNotBlank(draft.text);
    checkLength(draft.text.length);
    return { source: await this.sources.store(workspaceId, draft), text: draft.text };
  }
}

function named(title: string): Omit<Draft, 'text'> {
  return { url: `muster://parse/${encodeURIComponent(clip(title, 200))}`, title };
}

/** `curl` declares every raw body a form, so the name is the better guide. */
function typeOf(filename: string): string | undefined {
  if (/\.x?html?$/i.test(filename)) return 'text/html';
  return /\.(?:md|markdown)$/i.test(filename) ? 'text/markdown' : undefined;
}

function checkNotBlank(text: string): void {
  if (/[\p{L}\p{N}]/u.test(text)) return;
  throw badContent('holds no text. If it is a page that scripts draw, save it from a browser once it has loaded.');
}
