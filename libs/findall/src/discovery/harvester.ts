import { clip, ProviderError, type WorkContext } from '#contract';
import {
  type Brief,
  harvest,
  isOwnPage,
  type Judge,
  linksFor,
  type Mention,
  Name,
  partOf,
  type SourceText,
  type WebPage,
} from '#research';
import { fitsOf } from '../run/odds.js';
import { type Found, foundInRecord } from './found.js';

/** Finds the entities in one part of a document or a page. */
export class Harvester {
  constructor(
    private readonly brief: Brief,
    private readonly judge: Judge,
    private readonly context: WorkContext,
  ) {}

  /** A record has no parts. */
  async inDocument(source: SourceText, part: number | null): Promise<Found[]> {
    if (part === null) return [foundInRecord(source)];
    return (await this.mentions(source, part)).map((mention) => {
      const own = new Name(mention.name).key === new Name(source.title).key;
      const url = mention.url ?? (own && source.url.startsWith('http') ? source.url : null);
      return {
        name: mention.name,
        description: mention.description,
        url,
        source: { id: source.id, url: source.url, own },
      };
    });
  }

  async inPage(page: WebPage, part: number): Promise<Found[]> {
    const { source } = page;
    const mentions = await this.mentions(source, part);
    const links = linksFor(
      mentions.map(({ name }) => name),
      page,
      passagesOf(source, part),
    );
    return mentions.map((mention, index) => ({
      ...mention,
      url: links[index] ?? mention.url,
      fits: fitsOf(mention.fits, this.brief.conditions.length),
      source: { id: source.id, url: source.url, own: isOwnPage(mention.name, page) },
    }));
  }

  private async mentions(source: SourceText, part: number): Promise<Mention[]> {
    const { title } = source;
    const passages = passagesOf(source, part);
    if (passages.length === 0) return [];
    try {
      return await harvest(this.brief, { title, passages }, this.judge, this.context);
    } catch (error) {
      if (!(error instanceof ProviderError) || error.reach !== 'request') throw error;
      this.context.warn({
        type: 'unread_text',
        message: `Part of "${clip(title, 100)}" could not be read: ${error.message}`,
      });
      return [];
    }
  }
}

function passagesOf({ passages }: SourceText, part: number) {
  return passages.filter((passage) => partOf(passage) === part);
}
