import { clip } from '#contract';
import type { SourceText } from '#evidence';
import { type Identity, siteOf } from '#identity';
import type { Fits } from '../scheduling/odds.js';

/** An entity as one text, or the user, names it. */
export interface Mention extends Identity {
  description: string | null;
  /** `own` means that all of the text is about the entity. Null when the user gave it. */
  source: { id: string; url: string; own: boolean } | null;
  /** The web page that named it, and who stands behind that page. */
  visit?: { id: string; publisher: string };
  /** On the web only. */
  fits?: Fits;
}

const TEXT_FRAGMENT = '#:~:text=';
const DESCRIPTION_CHARS = 300;

/** The URL that users see. For an entity that has none of its own, it is the place where a text names it. */
export function publicUrl({ name, url, source }: Mention): string {
  return url ?? (source ? source.url.replace(/#.*/s, '') + TEXT_FRAGMENT + encodeURIComponent(name) : '');
}

/** The reverse: where an entity is mentioned says nothing about which entity it is. */
export function ownUrl(url: string): string | null {
  return url.trim() === '' || url.includes(TEXT_FRAGMENT) ? null : url;
}

/** A record is its own entity, described by its first real sentence or, failing that, its first fields. */
export function mentionInRecord({ id, url, title, passages }: SourceText): Mention {
  const opening = passages.slice(0, 5).map(({ text }) => text);
  const text = opening.find((passage) => passage.length >= 80) ?? opening.join('; ');
  const description =
    text.length <= DESCRIPTION_CHARS ? text : `${clip(text, DESCRIPTION_CHARS).replace(/\s\S{0,30}$/, '')}…`;
  return { name: title, url, description: description || null, source: { id, url, own: true } };
}

/** The mention links to another page of its own site, which may or may not be about the entity. */
export function isProfileLink({ url, source }: Mention): boolean {
  return url !== null && source !== null && url !== source.url && siteOf(url) === siteOf(source.url);
}
