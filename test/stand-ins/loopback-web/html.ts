/** What is particular to one page, without the site's furniture. */
export interface Content {
  title: string;
  html: string;
}

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const UNESCAPES = Object.fromEntries(Object.entries(ESCAPES).map(([plain, escaped]) => [escaped, plain]));

export function escape(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ESCAPES[character]);
}

export function tag(name: string, text: string): string {
  return `<${name}>${escape(text)}</${name}>`;
}

export function link(href: string, text: string, attributes = ''): string {
  return `<a href="${escape(href)}"${attributes && ` ${attributes}`}>${escape(text)}</a>`;
}

/** A sentence without a full stop, such as a labelled line, would run into the next, so it ends its paragraph. */
export function paragraphs(sentences: string[], size = 3): string {
  const groups: string[][] = [];
  for (const sentence of sentences) {
    const last = groups.at(-1);
    if (last && last.length < size && last.at(-1)!.endsWith('.') && sentence.endsWith('.')) last.push(sentence);
    else groups.push([sentence]);
  }
  return groups.map((group) => tag('p', group.join(' '))).join('\n');
}

/** The text of markup made here, one block a line. */
export function linesOf(html: string): string[] {
  return html
    .split(/<\/(?:p|li|tr|h\d|div)>/)
    .map((block) => block.replace(/(?:\s|<[^>]*>)+/g, ' ').trim())
    .map((line) => line.replace(/&\w+;/g, (escaped) => UNESCAPES[escaped] ?? ' '))
    .filter(Boolean);
}
