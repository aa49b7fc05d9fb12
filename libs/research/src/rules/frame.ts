import { clip, type Json } from '#contract';
import { parseStorable } from '#schema';
import type { Errand, Frame } from '../judge.js';
import { urlWrittenIn } from '../sites/written-url.js';
import { isFiller } from './grammar.js';
import { isJoined, oneOf, textOf, tokenize } from './tokens.js';

const NAME_CHARS = 200;
const NAME_WORDS = 4;
const isQuestionWord = oneOf('what which who when where how many much find tell give list me');

/** Takes a request to be about one thing: the name field of an object, or the last name in a sentence. */
export function frameErrand({ input, fields }: Errand, count: number): Frame {
  const given = typeof input === 'string' && input.startsWith('{') ? (parseStorable(input) ?? input) : input;
  const { name, url, asks } = typeof given === 'string' ? fromSentence(given) : fromRecord(given);
  const wanted = fields.length > 0 ? fields.map((field) => field.name.replaceAll('_', ' ')) : [asks];
  const queries = wanted.slice(0, count).map((words) => clip(`${name} ${words}`.trim(), NAME_CHARS));
  return { name: clip(name, NAME_CHARS), kind: 'entities', url, asks, queries };
}

function fromRecord(record: Json) {
  const texts = Object.entries(record ?? {}).filter((entry): entry is [string, string] => typeof entry[1] === 'string');
  const urls = texts.map(([key, text]) => (/url|site|domain|link/i.test(key) ? urlWrittenIn(text, text) : null));
  const others = texts.filter((_, index) => !urls[index]);
  const [, name = ''] = others.find(([key]) => /name|title/i.test(key)) ?? others[0] ?? texts[0] ?? [];
  return { name, url: urls.find(Boolean) ?? null, asks: '' };
}

function fromSentence(text: string) {
  const all = tokenize(text);
  const words = all.filter((word) => !isQuestionWord(word));
  if (
    words.length === all.length &&
    words.length <= NAME_WORDS &&
    words.every((word) => word.capital || !words[0]?.capital)
  )
    return { name: text.trim(), url: null, asks: '' };
  const last = words.findLastIndex((word) => word.capital && !isFiller(word));
  const first = words.findLastIndex((word, index) => index <= last && !(isJoined(word) && words[index - 1]?.capital));
  const named = words.slice(Math.max(0, first), last + 1);
  const rest = words.filter((word) => !named.includes(word) && !isFiller(word));
  return {
    name: textOf(text, named).replace(/['’]s$/, '') || text,
    url: null,
    asks: rest.map((word) => word.text).join(' '),
  };
}
