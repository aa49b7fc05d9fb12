import type { Entity, Health } from './entities.js';
import type { Livery } from './furniture.js';
import type { Content } from './html.js';

export interface Site extends Livery {
  health: Health;
  /** The paths that the search engine knows. */
  indexed: string[];
  page(url: URL): Content | undefined;
  /** The one entity that the page is about, if there is one. */
  subjectOf(url: URL): Entity | undefined;
  /** The entities that the page's directory lists, on any of its pages. */
  listedAt?(url: URL): Entity[];
}

/** The path without the endings that a server takes to mean the same page. */
export function pathOf({ pathname }: URL): string {
  return pathname.replace(/\/(?:index\.html)?$/, '') || '/';
}
