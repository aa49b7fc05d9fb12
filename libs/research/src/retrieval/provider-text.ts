import { escapeHtml, type Readers, UnreadableFileError } from '#documents';
import type { SourceContent } from '#evidence';
import type { SearchProviderId, SearchResult } from '#web';

const PROVIDERS: Record<SearchProviderId, string> = {
  openai: 'OpenAI',
  searxng: 'SearXNG',
  brave: 'Brave',
  tavily: 'Tavily',
  exa: 'Exa',
};

/** A wall says little. */
const WALL_CHARS = 2_000;

/**
 * What a search provider gave of a page, unless it met the wall too. The title says whose text it is, and goes wherever
 * the source is shown or cited.
 */
export async function providerText(
  { url, title, snippet, text, provider }: SearchResult,
  readers: Pick<Readers, 'page'>,
  signal: AbortSignal,
): Promise<SourceContent | null> {
  // Each piece of a snippet is a passage, so that no quote can span what was left out between two.
  const given = text || snippet.replace(/<\/?(?:b|strong|em|mark)>/g, '').replace(/(…|\.{3}) /g, '$1\n\n');
  if (!given) return null;
  if (given.length < WALL_CHARS) {
    const html = `<!doctype html><title>${escapeHtml(title)}</title><p>${escapeHtml(given).replaceAll('\n', '<p>')}`;
    const page = { url, contentType: 'text/html; charset=utf-8', bytes: Buffer.from(html) };
    const { obstacle } = await readers.page(page, signal).catch((error: unknown) => {
      if (error instanceof UnreadableFileError) return { obstacle: 'unreadable' };
      throw error;
    });
    if (obstacle) return null;
  }
  const origin = `${text ? 'text' : 'snippet'} from ${PROVIDERS[provider]} search`;
  return { url, title: `${title || new URL(url).hostname} | ${origin}`, text: given };
}
