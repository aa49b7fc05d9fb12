import { clip, isRefusal, type WorkContext } from '#contract';
import type { Passage } from '#documents';
import { Name, passagesOfPart, type SourceText } from '#evidence';
import type { Brief, HarvestedName, Judge } from '#judges';
import { isOwnPage, linksFor, linksInDocument, type WebPage } from '#research';
import { fitsOf } from '../scheduling/odds.js';
import { harvest } from './harvest.js';
import { type Mention, mentionInRecord } from './mention.js';

/** Finds the entities in one part of a document or a page. */
export class Harvester {
  constructor(
    private readonly brief: Brief,
    private readonly judge: Judge,
    private readonly context: WorkContext,
  ) {}

  /** A record has no parts. */
  async inDocument(source: SourceText, part: number | null): Promise<Mention[]> {
    if (part === null) return [mentionInRecord(source)];
    const passages = passagesOfPart(source, part);
    const mentions = await this.mentions(source, passages);
    const links = linksInDocument(mentions, source, passages);
    return mentions.map(({ name, description, url, isSubject = false }, index) => {
      const isTitle = new Name(name).key === new Name(source.title).key;
      return {
        name,
        description,
        url: url ?? (isTitle && source.url.startsWith('http') ? source.url : (links[index] ?? null)),
        source: { id: source.id, url: source.url, own: isTitle || isSubject },
        ownSource: isSubject ? source.id : null,
      };
    });
  }

  async inPage(page: WebPage, part: number): Promise<Mention[]> {
    const { source } = page;
    const passages = passagesOfPart(source, part);
    const mentions = await this.mentions(source, passages);
    const links = linksFor(mentions, page, passages);
    return mentions.map(({ name, description, url, fits, isSubject = false }, index) => ({
      name,
      description,
      url: links[index] ?? url,
      fits: fitsOf(fits, this.brief.conditions.length),
      source: { id: source.id, url: source.url, own: isSubject || isOwnPage(name, page) },
      ownSource: isSubject ? source.id : null,
    }));
  }

  private async mentions(source: SourceText, passages: Passage[]): Promise<HarvestedName[]> {
    if (passages.length === 0) return [];
    try {
      return await harvest(this.brief, source, passages, this.judge, this.context);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.context.warn({
        type: 'unread_text',
        message: `Part of "${clip(source.title, 100)}" could not be read: ${error.message}`,
      });
      return [];
    }
  }
}
