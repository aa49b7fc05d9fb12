/** What a server sent for one address. */
export interface PageInput {
  bytes: Uint8Array;
  contentType: string;
  url: string;
}

export interface Page {
  title: string;
  /** Plain text in the layout that `splitPassages` reads, with no link syntax or escapes. Safe to store. */
  text: string;
  links: PageLink[];
  /** The next page of a paginated list, on the same site. */
  next: string | null;
  canonical: string | null;
  /** Where an immediate `<meta refresh>` leads. */
  redirect: string | null;
  /** What was guessed or left out, if anything. */
  warnings?: string[];
}

export interface PageLink {
  /** Absolute, and http or https. */
  url: string;
  text: string;
  /** Where the link stands in the page's text. Null if that part was dropped, as a menu is. */
  start: number | null;
}
