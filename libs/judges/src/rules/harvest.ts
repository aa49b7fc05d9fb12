import { clip } from '#contract';
import type { Passage } from '#documents';
import { fold } from '#evidence';
import type { HarvestedName as JudgedMention } from '../judge.js';
import { isFiller, isParticiple, isPlural, isPreposition, isVerb } from './grammar.js';
import { rankOfPlace } from './places.js';
import { formOf, oneOf, sentencesIn, singleSpaced, textOf, tokenize, type Word } from './tokens.js';
import { isBroadNoun, isLegalForm, isPlaceNoun } from './vocabulary.js';

type HarvestedName = Omit<JudgedMention, 'fits'>;

const NAME_WORDS = 8;
const DESCRIPTION_CHARS = 300;
const HEADING = /^#{1,6} /;
const TITLE_SEPARATOR = /\s[|–—-]\s/;
const ITEM = /^\s{0,8}(?:[-*+•]|\d{1,4}[.)]) |^\|/;
const LINK = /\[([^[\]]{1,200})\]\(([^()\s]{1,2000})\)/g;
const ADDRESS = /https?:\/\/([\w.-]{1,253})[^\s()|,<>]{0,2000}/g;
/** What a site says around its content. */
const SITE_WORDS = `
  home next previous prev back top more read skip content menu search blog log login sign up out register subscribe
  newsletter privacy policy terms service cookie settings follow us share related posts page view why choose help legal
  sitemap copyright contact about links see also external references sources further reading`;
const isSiteWord = formOf(SITE_WORDS);
const isSectionWord =
  formOf(`${SITE_WORDS} overview introduction summary background history story who notes team products features
  pricing faq conclusion details description news careers customers location headquarters founded name website address
  other usage installation support featured listings categories`);
const isNameLink = oneOf('of de du la van von der and for');

/** The entities that a text gives a section, a list item or a paragraph each, or else the one it is all about. */
export function harvestMentions(
  entityType: string,
  { title, passages: all }: { title: string; passages: Passage[] },
): HarvestedName[] {
  const passages = withoutNavigation(all);
  const [first] = passages;
  const heading = first && HEADING.test(first.text) ? unmarked(first.text) : first?.headings[0];
  const body = passages.filter((passage) => !HEADING.test(passage.text));
  const headline = unmarked(heading ?? title);
  const isList = namesList(headline, entityType);
  const isSpokenOf = (text: string) =>
    body.some((passage) =>
      fold(unmarked(passage.text)).replace(/^the /, '').startsWith(fold(text).split(' ').slice(0, 2).join(' ')),
    );
  // A page headed "About us", or with a slogan, has its owner's name in its title.
  const names = [...(heading === undefined ? [] : [headline]), ...unmarked(title).split(TITLE_SEPARATOR)]
    .map((text) => text.replace(/^(?:about|welcome to) (?=\p{Lu})/iu, ''))
    .filter((text) => !isCommon(tokenize(text)));
  const name = isList ? headline : (names.find(isSpokenOf) ?? names[0] ?? '');
  const whole = { name, url: null, description: describe(body[0]?.text) };
  if (name && !isList && isSpokenOf(name) && !hasPeers(passages)) return [whole];

  const sections = sectionMentions(passages, headline, entityType);
  const entries = body.flatMap((passage) =>
    sections.some((section) => passage.headings.some((text) => unmarked(text).includes(section.name)))
      ? []
      : entryMentions(passage, passages, entityType),
  );
  const mentions = [
    ...new Map([...sections, ...entries].reverse().map((mention) => [fold(mention.name), mention])).values(),
  ].reverse();
  // A home page's heading is often a slogan, while its title has the name.
  if (isList || !name || mentions.length > 1 || mentions.some((mention) => title.includes(mention.name)))
    return mentions;
  return heading !== undefined || (mentions.length === 0 && body.length > 0) ? [whole] : mentions;
}

/** Drops the menu above the main heading, and sections such as "Follow us". */
function withoutNavigation(passages: Passage[]): Passage[] {
  const main = passages.findIndex(({ text }) => text.startsWith('# '));
  const isSiteText = (text: string) => {
    const words = tokenize(unmarked(text));
    return words.some(isSiteWord) && words.every((word) => isSiteWord(word) || isFiller(word));
  };
  return passages.filter(
    ({ text, headings }, index) =>
      !(index < main && tokenize(unmarked(text)).length <= 3) &&
      !(headings.length > 1 && isSiteText(headings.at(-1) ?? '')),
  );
}

function namesList(text: string, entityType: string): boolean {
  const type = tokenize(entityType).at(-1);
  return tokenize(text).some(
    (word) => (isPlural(word) && (word.stem === type?.stem || isBroadNoun(word))) || word.plain === 'directory',
  );
}

/** Headings that are names, other than the document's own and those of sections inside an entity's. */
function sectionMentions(passages: Passage[], title: string, entityType: string): HarvestedName[] {
  const nameOf = (heading: string) => {
    const text = unmarked(heading);
    const words = leadingName(tokenize(text));
    const name = textOf(text, words);
    return (namesList(name, entityType) && !words.some(isLegalForm)) ||
      !/^(?:\.?$|\.? ?[:(—–,-])/.test(text.slice(words.at(-1)?.end))
      ? ''
      : name;
  };
  return passages.flatMap((passage, index) => {
    const next = passages[index + 1];
    const name = HEADING.test(passage.text) ? nameOf(passage.text) : '';
    const inEntity = passage.headings.some(
      (above) => unmarked(above) !== title && nameOf(above) !== '' && hasOwnText(passages, above),
    );
    // A heading with only a list or more headings beneath it is a category.
    const isCategory =
      next !== undefined &&
      (HEADING.test(next.text) || (ITEM.test(next.text) && entryMentions(next, passages, entityType).length > 0));
    const isTitle = passage.headings.length === 0 && unmarked(passage.text) === title && !hasPeers(passages);
    return !name || inEntity || isCategory || isTitle
      ? []
      : [{ name, url: linkOf(passage.text, name), description: describe(next?.text) }];
  });
}

/** With several top-level headings, the first is a section and not the title. */
function hasPeers(passages: Passage[]): boolean {
  return passages.filter(({ text }) => text.startsWith('# ')).length > 1;
}

function hasOwnText(passages: Passage[], heading: string): boolean {
  return passages.some(({ text, headings }) => headings.at(-1) === heading && !HEADING.test(text));
}

function entryMentions(passage: Passage, passages: Passage[], entityType: string): HarvestedName[] {
  const { text } = passage;
  const mention = (name: string, source = text): HarvestedName[] =>
    name && singleSpaced(text).includes(name) ? [{ name, url: linkOf(text, name), description: describe(source) }] : [];
  if (text.startsWith('|')) return mention(rowName(passage, passages, entityType));
  if (ITEM.test(text)) {
    const name = itemName(text);
    if (leadsToList(name, unmarked(text).slice(name.length), entityType)) return [];
    // "Owner:" in section after section is a field's label, not a name.
    const labelled = passages.filter(
      (other) => other.text.includes(':') && unmarked(other.text).startsWith(`${name}:`),
    );
    return labelled.length > 1 ? [] : mention(name);
  }
  const wantsPlaces = isPlaceNoun(tokenize(entityType).at(-1));
  return sentencesIn(unmarked(text)).flatMap((sentence) => {
    const name = topicName(sentence);
    return wantsPlaces || rankOfPlace(name) === 'local' ? mention(name, sentence) : [];
  });
}

/** "Danish bakeries", "Bakeries founded in 1900" and "Porto: directory of bakeries" are other lists, not entries. */
function leadsToList(name: string, rest: string, entityType: string): boolean {
  return (
    namesList(rest.trim().split(' ')[0] ?? '', entityType) ||
    (!name.includes(' ') && namesList(name, entityType)) ||
    /^: (?:directory|list) of /i.test(rest)
  );
}

/** The cell under "Name" or the entity type, else the first that is no number. */
function rowName(row: Passage, passages: Passage[], entityType: string): string {
  const cellsOf = (passage: Passage | undefined) =>
    passage?.text
      .split('|')
      .slice(1)
      .map((cell) => unmarked(cell.trim())) ?? [];
  const top = passages.findLastIndex(({ start, text }) => start < row.start && !text.startsWith('|')) + 1;
  const isNameHead = formOf(`name title ${fold(entityType)}`);
  const column = cellsOf(passages[top]).findIndex((cell) => isNameHead(tokenize(cell).at(-1)));
  // A stretch of a long document may begin in the middle of a table.
  if (passages[top] === row && (top > 0 || row.start === 0 || column >= 0)) return '';
  const name = cellsOf(row)[column] ?? cellsOf(row).find((cell) => /\p{L}/u.test(cell)) ?? '';
  return isCommon(tokenize(name)) ? '' : name;
}

function itemName(item: string): string {
  const marked = /^(?:\*\*([^*]{1,100})\*\*|\[([^[\]]{1,100})\]\()/.exec(item.replace(ITEM, '').trim());
  const text = unmarked(marked ? (marked[1] ?? marked[2] ?? '') : item);
  const words = tokenize(text);
  const named = marked ? words : leadingName(words);
  const next = words[named.length];
  const setApart = !next || /[:(—–|,]| - /.test(next.gap);
  return !isCommon(named) && (setApart || opensPredicate(next)) ? textOf(text, named) : '';
}

/** The name that a sentence is about, perhaps after an opening such as "In Lyon,". */
function topicName(sentence: string): string {
  const all = tokenize(sentence);
  const words = isPreposition(all[0])
    ? all.slice(
        Math.max(
          0,
          all.findIndex(({ gap }) => gap.includes(',')),
        ),
      )
    : all;
  const named = leadingName(words);
  const next = words[named.length];
  const follows = next?.gap === ', ' ? /^an?$/.test(next.plain) : !next?.gap.includes(':') && opensPredicate(next);
  // Any word that opens a sentence has a capital: "Prices are rising".
  const isPlainWord = named.length === 1 && isPlural(named[0]) && !next?.plain.endsWith('s');
  return follows && !isPlainWord ? textOf(sentence, named) : '';
}

function opensPredicate(word: Word | undefined): boolean {
  return isVerb(word) || isParticiple(word) || (word?.plain.endsWith('s') ?? false);
}

function isCommon(name: Word[]): boolean {
  return name.every((word) => isFiller(word) || isSectionWord(word) || /^\d+$/.test(word.text));
}

/** The capitalised words that open a text, unless they are just a sentence's first word or a section's title. */
function leadingName(all: Word[]): Word[] {
  const words = all[0]?.plain === 'the' && !all[1]?.capital ? [] : all;
  const isNamePart = (word: Word | undefined) => word !== undefined && /\p{Lu}/u.test(word.text);
  const end = words.findIndex((word, index) => {
    if (index > 0 && !/^(?:[ .'-]|\. | & )$/.test(word.gap) && !(word.gap === ', ' && isLegalForm(word))) return true;
    return (
      !isNamePart(word) && !(index > 0 && (isLegalForm(word) || (isNameLink(word) && isNamePart(words[index + 1]))))
    );
  });
  const name = end < 0 ? words : words.slice(0, end);
  const [first] = name;
  const isAction = name.length === 1 && (isVerb(first) || isParticiple(first));
  return isCommon(name) || isAction || name.length > NAME_WORDS || (isFiller(first) && first?.plain !== 'the')
    ? []
    : name;
}

function unmarked(text: string): string {
  return singleSpaced(text).replace(HEADING, '').replace(ITEM, '').replace(LINK, '$1').replace(/[*`]/g, '').trim();
}

/** A link on the name, or a bare address whose host has the name in it. */
function linkOf(text: string, name: string): string | null {
  const url = [...text.matchAll(LINK)].find(([, label]) => singleSpaced(label ?? '').includes(name))?.[2];
  if (url) return /^https?:\/\//.test(url) ? url : null;
  const word = tokenize(name).find((one) => !isFiller(one))?.plain ?? name;
  return [...text.matchAll(ADDRESS)].find(([, host]) => host?.includes(word))?.[0].replace(/\.$/, '') ?? null;
}

function describe(text = ''): string | null {
  const [sentence] = sentencesIn(unmarked(text));
  return sentence ? clip(sentence, DESCRIPTION_CHARS) : null;
}
