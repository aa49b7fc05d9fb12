/** Addresses come from pages and uploads, so only those of the web may become links. */
export function webUrl(text: string): URL | null {
  if (!URL.canParse(text)) return null;
  const url = new URL(text);
  return url.protocol === 'http:' || url.protocol === 'https:' ? url : null;
}

export function siteOf(text: string): string {
  return webUrl(text)?.hostname.replace(/^www\./, '') ?? '';
}
