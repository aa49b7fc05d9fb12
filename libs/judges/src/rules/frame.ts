import { clip, type Json } from '#contract';
import { urlWrittenIn, webPlaceOf } from '#identity';
import { parseStorable } from '#schema';
import type { Frame, TaskBrief } from '../judge.js';
import { isArticle, isFiller, isPreposition, isPronoun } from './grammar.js';
import { isJoined, oneOf, sentencesIn, textOf, tokenize, type Word } from './tokens.js';

const NAME_CHARS = 200;
const NAME_WORDS = 4;
/** A request names its subject early, and the rules run on the main thread. */
const READ_CHARS = 2_000;
const ADDRESS = /\b(?:https?:\/\/|www\.)[^\s<>"]*[^\s<>".,;:!?)]/i;

const isAsking = oneOf('what which who when where why how many much find tell give list show describe please me');
const isParticle = oneOf('and de del la du da von van');
/** "Bank of Mali" is one name, where "Population of Mali" is not. */
const takesOf = oneOf(
  'bank church college department institute isle kingdom ministry museum republic states university',
);
const isOf = oneOf('of');
const isPossessive = (word: Word | undefined) => /['’]s$/.test(word?.text ?? '');

/** What one input says. Whatever it leaves out is empty. */
interface Reading {
  name: string;
  url: string | null;
  asks: string;
}

/** Takes a request to be about one thing. What a follow-up leaves unsaid comes from the requests before it. */
export function frameTask({ input, earlier, fields }: TaskBrief, count: number): Frame {
  const readings = [input, ...earlier].map((one) => read(one, fields.length > 0));
  const unnamed = { name: typeof input === 'string' ? input.trim() : JSON.stringify(input), url: null };
  const subject = readings.find(({ name }) => name) ?? unnamed;
  const name = clip(subject.name, NAME_CHARS);
  const asks = clip(readings.find(({ asks }) => asks)?.asks ?? '', NAME_CHARS);
  const wanted = fields.length > 0 ? fields.map((field) => field.name.replaceAll('_', ' ')) : [asks];
  const queries = wanted.slice(0, count).map((words) => clip(`${name} ${words}`.trim(), NAME_CHARS));
  return { name, kind: 'entities', url: subject.url, asks, queries };
}

function read(input: TaskBrief['input'], hasFields: boolean): Reading {
  const given = typeof input === 'string' && input.startsWith('{') ? (parseStorable(input) ?? input) : input;
  const { name, url, asks } = typeof given === 'string' ? fromText(given, hasFields) : fromRecord(given);
  return { name: name || (url && webPlaceOf(url)?.labels[0]) || '', url, asks };
}

function fromRecord(record: Json): Reading {
  const texts = textsIn(record, '');
  const urls = texts.map(([key, text]) =>
    /url|site|domain|link/i.test(key) || ADDRESS.exec(text)?.[0] === text ? urlWrittenIn(text, text) : null,
  );
  const others = texts.filter((_, index) => !urls[index]);
  const [, name = ''] = others.find(([key]) => /name|title/i.test(key)) ?? others[0] ?? [];
  return { name: name.trim(), url: urls.find(Boolean) ?? null, asks: '' };
}

function textsIn(value: Json, key: string): [key: string, text: string][] {
  if (typeof value === 'string') return value.trim() ? [[key, value]] : [];
  return typeof value === 'object' && value ? Object.entries(value).flatMap(([at, part]) => textsIn(part, at)) : [];
}

function fromText(whole: string, hasFields: boolean): Reading {
  const start = clip(whole, READ_CHARS);
  const address = ADDRESS.exec(start)?.[0];
  const url = address ? urlWrittenIn(start, address) : null;
  const text = (address ? start.replace(address, '').replace('()', '') : start).trim();
  if (isBareName(tokenize(text), hasFields)) return { name: text, url, asks: '' };

  // Later sentences tend to be instructions, such as "Answer in French."
  const [sentence = ''] = sentencesIn(text);
  const words = tokenize(sentence).filter((word) => !isAsking(word));
  const named = words.some(isPronoun) && !words.some(isProper) ? [] : (capitalName(words) ?? lowerCaseName(words));
  const rest = words.filter((word) => !named.includes(word) && !isFiller(word));
  return { name: textOf(sentence, named).replace(/['’]s$/, ''), url, asks: rest.map((word) => word.text).join(' ') };
}

/** With fields to say what is wanted, any run of capitals and small words is a name: "Congo, Republic of the". */
function isBareName(words: Word[], hasFields: boolean): boolean {
  if (words.some((word) => isAsking(word) || isPronoun(word))) return false;
  if (words.some(hasCapital))
    return hasFields && words.every((word) => !/^\p{Ll}+$/u.test(word.text) || isFiller(word) || isParticle(word));
  return words.length <= NAME_WORDS && (hasFields || !words.some((word) => isPreposition(word) || isPossessive(word)));
}

function hasCapital({ text }: Word): boolean {
  return /\p{Lu}/u.test(text);
}

/** A capital that is neither the sentence's first nor an abbreviation's, as in "GDP". */
function isProper(word: Word): boolean {
  return hasCapital(word) && word.start > 0 && /\p{Ll}/u.test(word.text);
}

/** Of several names, the one that owns something, else the first after a preposition, else the last. */
function capitalName(words: Word[]): Word[] | undefined {
  const names: { named: Word[]; before: Word | undefined }[] = [];
  for (const [index, word] of words.entries()) {
    if (!hasCapital(word) || isFiller(word)) continue;
    const last = names.at(-1)?.named;
    const end = last?.at(-1);
    const between = end ? words.slice(words.indexOf(end) + 1, index) : [];
    if (last && end && [...between, word].every(isJoined) && carriesOn(end, between)) last.push(...between, word);
    else names.push({ named: [word], before: words.slice(0, index).findLast((other) => !isArticle(other)) });
  }
  const best =
    names.find(({ named }) => isPossessive(named.at(-1))) ??
    names.find(({ before }) => isPreposition(before)) ??
    names.findLast(({ named }) => named.some(({ text }) => /\p{Ll}/u.test(text))) ??
    names.at(-1);
  return best?.named;
}

function carriesOn(end: Word, between: Word[]): boolean {
  const [link, ...others] = between;
  if (isPossessive(end) || !others.every(isArticle)) return false;
  return !link || isParticle(link) || (isOf(link) && takesOf(end));
}

/** "mali's capital", or "the capital of mali". */
function lowerCaseName(words: Word[]): Word[] {
  const owner = words.findIndex(isPossessive);
  if (owner >= 0) return words.slice(words.slice(0, owner).findLastIndex(isFiller) + 1, owner + 1);
  const link = words.findLastIndex(isPreposition);
  return link < 0 ? [] : words.slice(link + 1).filter((word) => !isArticle(word));
}
