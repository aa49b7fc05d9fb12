import type { Passage } from '#documents';
import { type Evidence, heads, keywordsOf, NameForms, type SourceText } from '#evidence';
import { rank } from './rank.js';

/** The part of one source that may bear on an entity, as places in its passages. */
export interface Scope extends Evidence {
  /** All of it may: it is the entity's own, or its title or much of its prose names the entity. */
  isWhole: boolean;
  /** In another's document, the passages that name the entity or stand under a heading that does. */
  mentions: number[];
  /** What a reader would read with those, the most useful first. */
  surroundings: number[];
}

/** Passages that are looked at for the name alone, and for the name with each field's words. */
const MOST_MENTIONS = { byName: 200, byField: 30 };
/** Of the best score. A passage below it has only the name's commonest words. */
const LEAST_SHARE = 0.05;
const FOLLOWING = { paragraphs: 3, entries: 30 };
const OPENING_PASSAGES = 6;
const ABOUT_IT = { paragraphs: 3, share: 0.2 };

export function scopeOf(evidence: Evidence, names: string[], needs: string[][], budget: number): Scope {
  const { source, own } = evidence;
  if (own) return { ...evidence, isWhole: true, mentions: [], surroundings: [] };
  const forms = new NameForms(names, source.language);
  const mentions = mentionsIn(source, forms, needs);
  const isWhole = heads(forms, [source.title]) || keepsNaming(source, mentions, forms);
  return { ...evidence, isWhole, mentions, surroundings: surroundingsOf(mentions, source, forms, budget) };
}

function keepsNaming({ passages }: SourceText, mentions: number[], forms: NameForms): boolean {
  const naming = mentions.filter((place) => {
    const { kind, headings = [] } = passages[place] ?? {};
    return kind === 'paragraph' && !heads(forms, headings);
  });
  return naming.length >= ABOUT_IT.paragraphs && naming.length >= passages.length * ABOUT_IT.share;
}

function mentionsIn(source: SourceText, forms: NameForms, needs: string[][]): number[] {
  const { passages } = source;
  const candidates = () => {
    const words = forms.written.flatMap(spellingsOf);
    const best = (more: string[], most: number) => {
      const hits = rank([{ source }], [...words, ...more], most);
      return hits.filter(({ score }) => score >= (hits[0]?.score ?? 0) * LEAST_SHARE).map(({ place }) => place);
    };
    const named = best([], MOST_MENTIONS.byName);
    const more = named.length < MOST_MENTIONS.byName ? [] : needs.flatMap((need) => best(need, MOST_MENTIONS.byField));
    return [...new Set([...named, ...more])].sort((a, b) => a - b);
  };

  const first = candidates();
  const known = forms.written.length;
  const inFull = first.flatMap((place) => passages[place]?.text ?? []).filter((text) => forms.in(text) === 'full');
  for (const text of inFull.slice(0, 20)) forms.learnFrom(text);
  const hasAliases = forms.written.length > known;
  const places = hasAliases ? candidates() : first;
  const naming = memoised((text) => forms.in(text));

  // Where the whole name never stands, a part of it that is also an ordinary word is just that word.
  const isIntroduced = inFull.length > 0 || heads(forms, [source.title]);
  const isOrdinary = memoised((word) => source.text.includes(` ${word.toLowerCase()} `));
  const isShortForm = (run: string) =>
    forms.in(run) === 'short' || forms.written.some((name) => name.startsWith(`${run} `));
  const names = (text: string) => {
    if (isIntroduced || !naming(text)) return naming(text) !== null;
    return forms.namesIn(text).some((run) => isShortForm(run.text) && !isOrdinary(run.text));
  };
  return places.filter((place) => {
    const { kind, text = '', headings = [] } = passages[place] ?? {};
    // A heading with nothing under it is an entry in a list of names.
    if (kind === 'heading' && (passages[place + 1]?.headings.length ?? 0) > headings.length) return false;
    // The entries of a list have words in common, and give their names in full.
    const isEntry = (kind === 'item' || kind === 'row') && inFull.length > 0 && !hasAliases;
    return (isEntry ? naming(text) === 'full' : names(text)) || headings.some((heading) => naming(heading) === 'full');
  });
}

/** The name's words, and its initials as one. */
function spellingsOf(name: string): string[] {
  const words = keywordsOf(name);
  return words.length > 1 ? [...words, words.map((word) => word[0]).join('')] : words;
}

function surroundingsOf(
  mentions: number[],
  { passages, text }: SourceText,
  forms: NameForms,
  budget: number,
): number[] {
  const inProse = mentions.filter((place) => passages[place]?.kind === 'paragraph');
  // What a list is of may be said only at the top of its document.
  const opening = passages.slice(0, OPENING_PASSAGES).findIndex(({ kind }) => kind === 'paragraph');
  const isListed = inProse.length < mentions.length && opening >= 0 && opening < (mentions[0] ?? 0);
  const isOfAll = isListed && (passages[opening]?.headings.length ?? 0) <= 1;
  // An article that opens with the entity may give its facts above the first mention, as a byline or a fact box.
  const [firstInProse = Infinity] = inProse;
  const above = firstInProse < OPENING_PASSAGES ? [...passages.slice(0, firstInProse).keys()] : [];
  const following = mentions.flatMap((place) => followersOf(place, passages));
  // A directory's other entries are about others, however short it is.
  const hasSection = (place: number) => heads(forms, passages[place]?.headings ?? []);
  const isShortArticle =
    text.length <= budget && mentions.length > 0 && inProse.length === mentions.length && !mentions.some(hasSection);
  const rest = isShortArticle ? [...passages.keys()].filter((place) => passages[place]?.kind !== 'heading') : [];
  return [
    ...new Set([...(isOfAll ? [opening] : []), ...(inProse.some(hasSection) ? [] : above), ...following, ...rest]),
  ];
}

/** The entries that a passage introduces, or the paragraphs that go on from it. */
function followersOf(place: number, passages: Passage[]): number[] {
  const named = passages[place];
  const starts = new Set([named?.start]);
  const followers: number[] = [];
  let paragraphs = 0;
  for (const [offset, { kind, start, lead }] of passages.slice(place + 1, place + 1 + FOLLOWING.entries).entries()) {
    const isLed = lead !== undefined && starts.has(lead);
    const readsOn = named?.kind === 'paragraph' && (kind === 'paragraph' || kind === 'labelled');
    if (!isLed && !(readsOn && paragraphs++ < FOLLOWING.paragraphs)) break;
    starts.add(start);
    followers.push(place + 1 + offset);
  }
  return followers;
}

function memoised<T>(compute: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    if (!known.has(text)) known.set(text, compute(text));
    return known.get(text) as T;
  };
}
