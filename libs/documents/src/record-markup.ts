import { BLOCKS, oneOf, parseHtml } from './html/tree.js';

const INLINE = oneOf(`
  a abbr b big cite code del em font html i img ins kbd mark q s small span strike strong sub sup time u wbr`);
const SEPARATORS = new Map([
  ['br', '\n'],
  ['li', '\n- '],
  ['/li', ''],
  ['td', ' '],
  ['/td', ' '],
  ['th', ' '],
  ['/th', ' '],
]);

/** A lone `<table>` is more likely a word of the text, so markup must show by an end tag or a tag that needs none. */
const MARKUP = /<(?:\/[a-z][a-z\d]*>|(?:br|hr|p|li) ?\/?>|img )/i;
const UNSEEN = /<!--.*?(?:-->|$)|<(script|style)\b.*?(?:<\/\1>|$)/gis;
const TAG = /<(\/?)([a-z][a-z\d]*)(?:\s[^<>=]*=[^<>]*| ?\/?)>/gi;
const ENTITY = /&(?:[a-z][a-z\d]{1,31}|#\d{1,7}|#x[\da-f]{1,6});/gi;

/** A value's text without its HTML. Other angle brackets, as in `List<Item>`, and the value's own lines are kept. */
export function withoutMarkup(value: string): string {
  const text = MARKUP.test(value) ? value.replace(UNSEEN, '').replace(TAG, standIn).trim() : value;
  return text.replace(ENTITY, (entity) => {
    const [decoded] = parseHtml(entity).root.children;
    return typeof decoded === 'string' ? decoded : entity;
  });
}

function standIn(tag: string, slash: string, written: string): string {
  const name = written.toLowerCase();
  return SEPARATORS.get(slash + name) ?? (BLOCKS.has(name) ? '\n\n' : INLINE.has(name) ? '' : tag);
}
