import { formOf, oneOf, stemOf, type Word } from './tokens.js';

export const isArticle = oneOf('a an the');
export const isCopula = oneOf("be is are was were been being isn't aren't wasn't weren't");
export const isModal = oneOf("must should shall mustn't shouldn't cannot");
export const isRelative = oneOf('that which who whose where');
export const isConjunction = oneOf('and or but nor');
export const isPronoun = oneOf('it its they their he his she her we our');
export const isPreposition = oneOf(`
  about above across after against along among around as at before below between by during for from in inside into
  near of off on outside over since than through throughout to under until via with within without`);

const isHelper = oneOf("has have had having do does did can will hasn't haven't hadn't don't doesn't didn't");
const isEmpty = oneOf(`
  all also any both currently each either least mainly one only originally other own primarily some still such there
  these this those`);
const isDenial = oneOf('no not never non none neither nor without cannot lack lacks lacking except excluding');

/** What follows is a wish, a maybe or the past. */
export const isHedge = oneOf(`
  plan plans planned planning intends intend hopes hope wants considering proposed pending potential possible likely would might may could former
  formerly previously once abolished discontinued stopped ceased`);

/** No one record can show that it is the largest, or the best. */
export const isSuperlative = oneOf(`
  best worst top most largest biggest smallest highest lowest tallest longest oldest newest richest poorest fastest
  cheapest safest leading`);

/** Verbs that say little without their object: to "offer refunds" is to have something to do with refunds. */
export const isLightVerb = formOf(`
  offer provide use include contain feature hold gain get got become became achieve obtain receive experience suffer
  involve engage focus specialize specialise know known belong prone share`);

/** Everyday verbs, to tell "exports tea and borders Peru" from "exports tea and cane sugar". */
const VERBS = `
  accept acquire allow belong border build buy contain cover create deliver depend design develop distribute drive employ
  exceed explore export feature focus grow hold import include invest lie live make manage manufacture mine offer operate
  own produce provide publish raise receive rely require run sell serve share ship speak specialise specialize study supply
  support teach treat use win work write`;
const BASE_FORMS = new Map(
  VERBS.trim()
    .split(/\s+/)
    .map((verb) => [stemOf(verb), verb]),
);
const isIrregularParticiple = oneOf('born built made sold held known written grown spoken won led taught became');

export function isAuxiliary(word: Word | undefined): boolean {
  return isCopula(word) || isHelper(word) || isModal(word);
}

export function isNegator(word: Word | undefined): boolean {
  return isDenial(word) || (word?.plain.endsWith("n't") ?? false);
}

/** The plain form of an everyday verb. Nouns made from it ("exporter", "development") have none. */
export function baseVerb(word: Word | undefined): string | undefined {
  const base = word && BASE_FORMS.get(word.stem);
  return word && base && (word.plain === base || /(?:[^rnt]s|ed|ing)$/.test(word.plain) || word.plain === `${base}s`)
    ? base
    : undefined;
}

/** A noun for who does an everyday thing: "exporter", "publishers". */
export function isDoer(word: Word | undefined): boolean {
  return word !== undefined && /ers?$/.test(word.plain) && BASE_FORMS.has(word.stem) && baseVerb(word) === undefined;
}

export function isParticiple(word: Word | undefined): boolean {
  return isIrregularParticiple(word) || /^.{2,}[^e]ed$/.test(word?.plain ?? '');
}

export function isVerb(word: Word | undefined): boolean {
  return isAuxiliary(word) || baseVerb(word) !== undefined;
}

/** A word that holds a sentence together and names nothing. */
export function isFiller(word: Word | undefined): boolean {
  return [isArticle, isAuxiliary, isRelative, isConjunction, isPronoun, isPreposition, isEmpty, isNegator].some((is) =>
    is(word),
  );
}

export function isPlural(word: Word | undefined): boolean {
  return word !== undefined && !isFiller(word) && /^(?:.+[^siu']s|people|men|women|children)$/.test(word.plain);
}

const SINGULARS: [RegExp, string][] = [
  [/^people$/i, 'person'],
  [/^children$/i, 'child'],
  [/^(wo)?men$/i, '$1man'],
  [/^(series|species)$/i, '$1'],
  [/^(movie|cookie)s$/i, '$1'],
  [/ies$/i, 'y'],
  [/(ss|sh|ch|x|ano|ato)es$/i, '$1'],
  [/([^siu])s$/i, '$1'],
];

export function singular(noun: string): string {
  const rule = SINGULARS.find(([pattern]) => pattern.test(noun));
  return rule ? noun.replace(...rule) : noun;
}

export function plural(noun: string): string {
  if (singular(noun) !== noun) return noun;
  if (/^person$/i.test(noun)) return 'people';
  if (/[^aeiou]y$/i.test(noun)) return `${noun.slice(0, -1)}ies`;
  return /(?:s|sh|ch|x)$/i.test(noun) ? `${noun}es` : `${noun}s`;
}
