import { LIMITS } from '#contract';

/** `url` in full, if the text has it. The text may give it without its scheme, `www.` or final slash. */
export function urlWrittenIn(text: string, url: string): string | null {
  const bare = (address: string) => address.toLowerCase().replace(/^(https?:\/\/)?(www\.)?|[/.:!?]{1,3}$/g, '');
  const full = /^https?:\/\//i.test(url) ? url : `https://${url}`;
  const found = url.includes('.') && text.split(/[\s<>()[\]"'|,;*`]+/).some((word) => bare(word) === bare(url));
  return found && full.length <= LIMITS.urlChars && URL.canParse(full) ? full : null;
}
