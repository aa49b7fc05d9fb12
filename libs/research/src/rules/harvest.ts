import { clip } from '#contract';
import type { Passage } from '#documents';
import type { Mention } from '../judge.js';
import { fold } from '../words.js';
import { isAuxiliary, isFiller, isParticiple, isPlural, isVerb } from './grammar.js';
import { isBroadNoun, isLegalForm } from './vocabulary.js';
import { sentencesIn, formOf, oneOf, textOf, tokenize, type Word } from './tokens.js';

const NAME_WORDS = 8;
const DESCRIPTION_CHARS = 300;
const HEADING = /^#{1,6} /;
const ITEM = /^\s{0,8}(?:[-*+•]|\d{1,4}[.)]) |^\|/;
const LINK = /\[([^[\]]{1,200})\]\(([^()\s]{1,2000})\)/g;
const isSectionWord = formOf(`
  about overview introduction summary background history contents references notes links see also contact team products
  services features pricing faq conclusion sources further reading details description news careers customers location
  headquarters founded name website address other external usage installation`);
const isNameLink = oneOf('of de du la van von der and for');

/** The entities that a text gives a section, a list item or a paragraph each, or else the one it is all about. */
export function harvestMentions(
  entityType: string,
  { title, passages }: { title: string; passages: Passage[] },
): Mention[] {
  const [first] = passages;
  const heading = first && HEADING.test(first.text) ? unmarked(first.text) : first?.headings[0];
  const name = unmarked(heading ?? title);
  const body = passages.filter(
    (passage, index) => !HEADING.test(passage.text) && !isTableHead(passage, passages[index - 1]),
  );
  const isList = (text: string) => {
    const words = tokenize(text);
    const type = tokenize(entityType).at(-1);
    return words.some((word) => isPlural(word) && (word.stem === type?.stem || isBroadNoun(word)));
  };
  const isSpokenOf = (text: string) =>
    body.some((passage) =>
      fold(unmarked(passage.text)).replace(/^the /, '').startsWith(fold(text).split(' ').slice(0, 2).join(' ')),
    );
  const whole = { name, url: null, description: describe(body[0]) };
  if (name && !isList(name) && isSpokenOf(name) && !hasPeers(passages)) return [whole];

  const sections = sectionMentions(passages, name, isList);
  const entries = body.flatMap((passage) =>
    sections.some((section) => passage.headings.some((text) => unmarked(text).includes(section.name)))
      ? []
      : entryMention(passage, passages),
  );
  const mentions = [
    ...new Map([...sections, ...entries].reverse().map((mention) => [fold(mention.name), mention])).values(),
  ].reverse();
  const isAboutOne = name !== '' && !isList(name) && heading !== undefined && mentions.length < 2;
  if (isAboutOne) return [whole];
  return mentions.length > 0 || isList(name) || !name || body.length === 0 ? mentions : [whole];
}

/** Headings that are names, other than the document's own and those of sections inside an entity's. */
function sectionMentions(passages: Passage[], title: string, isList: (text: string) => boolean): Mention[] {
  const nameOf = (heading: string) => {
    const text = unmarked(heading);
    const words = leadingName(tokenize(text));
    const name = textOf(text, words);
    return (isList(name) && !words.some(isLegalForm)) || !/^(?:\.?$|\.? ?[:(—–,-])/.test(text.slice(words.at(-1)?.end))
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
      (HEADING.test(next.text) || (ITEM.test(next.text) && entryMention(next, passages).length > 0));
    const isTitle = passage.headings.length === 0 && name === title && !hasPeers(passages);
    return !name || inEntity || isCategory || isTitle
      ? []
      : [{ name, url: linkOf(passage.text, name), description: describe(next) }];
  });
}

/** With several top-level headings, the first is a section and not the title. */
function hasPeers(passages: Passage[]): boolean {
  return passages.filter(({ text }) => text.startsWith('# ')).length > 1;
}

function isTableHead({ text }: Passage, previous: Passage | undefined): boolean {
  return text.startsWith('|') && previous !== undefined && !previous.text.startsWith('|');
}

function hasOwnText(passages: Passage[], heading: string): boolean {
  return passages.some(({ text, headings }) => headings.at(-1) === heading && !HEADING.test(text));
}

function entryMention(passage: Passage, passages: Passage[]): Mention[] {
  const text = unmarked(passage.text);
  const words = tokenize(text);
  const isItem = ITEM.test(passage.text);
  const marked = isItem
    ? /^(?:\*\*([^*]{1,100})\*\*|\[([^[\]]{1,100})\]\()/.exec(passage.text.replace(ITEM, '').trim())
    : null;
  const named = marked ? tokenize(unmarked(marked[1] ?? marked[2] ?? '')) : leadingName(words);
  const next = words[named.length + (words[0]?.plain === 'the' && named[0]?.plain !== 'the' ? 1 : 0)];
  const introduces =
    isAuxiliary(next) ||
    isVerb(next) ||
    /^(?:an?)$/.test(next?.plain ?? '') ||
    (next?.plain.endsWith('s') ?? false) ||
    isParticiple(next);
  const setApart = !next || /[:(—–|,]| - /.test(next.gap);
  if (
    named.length === 0 ||
    named.every(isSectionWord) ||
    !(isItem ? setApart || introduces : introduces && !next?.gap.includes(':'))
  )
    return [];
  const name = textOf(text, named);
  // "Owner:" in section after section is a field's label, not a name.
  const isLabel = passages.some(
    (other) => other !== passage && other.text.includes(name) && unmarked(other.text).startsWith(`${name}:`),
  );
  return passage.text.includes(name) && !(isLabel && next?.gap.includes(':'))
    ? [{ name, url: linkOf(passage.text, name), description: describe(passage) }]
    : [];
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
  const isCommon =
    name.every((word) => isFiller(word) || isSectionWord(word)) ||
    (name.length === 1 && (isVerb(first) || isParticiple(first)));
  return isCommon || name.length > NAME_WORDS || (isFiller(first) && first?.plain !== 'the') ? [] : name;
}

function unmarked(text: string): string {
  return text.replace(HEADING, '').replace(ITEM, '').replace(LINK, '$1').replace(/[*`]/g, '').trim();
}

function linkOf(text: string, name: string): string | null {
  const url = [...text.matchAll(LINK)].find(([, label]) => label?.includes(name))?.[2];
  return url && /^https?:\/\//.test(url) ? url : null;
}

function describe(passage: Passage | undefined): string | null {
  const [sentence] = sentencesIn(unmarked(passage?.text ?? ''));
  return sentence ? clip(sentence, DESCRIPTION_CHARS) : null;
}
