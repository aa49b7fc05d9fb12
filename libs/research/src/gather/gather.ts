import { type Evidence, isLabel, keywordsOf, type QuotePlace, type SourcePassage } from '#evidence';
import { rank } from './rank.js';
import { type Scope, scopeOf } from './scope.js';
import { passageKey, Selection } from './selection.js';

export interface Gathering {
  /** What the entity is called. */
  names: string[];
  evidence: Evidence[];
  /** For each question, the words that its answer might use. */
  needs: string[][];
  /** In characters. */
  budget: number;
  /** Quotes that have been accepted, which are shown again. */
  accepted?: QuotePlace[];
  /** What earlier calls were shown, which is not, unless as context. */
  shown?: SourcePassage[];
}

export interface Gathered {
  passages: SourcePassage[];
  /** They hold something new that could settle a question, so a call is worth its price. */
  couldHelp: boolean;
  /** Not everything that may bear on the entity fitted, so the words of the needs decided what did. */
  isPartial: boolean;
}

const PER_NEED = 12;
/** The share of the budget up to which the entity's first document goes whole, whatever else there is. */
const SHORT_DOCUMENT = 0.6;
/** Fewer new words than this, none of them asked for, are scraps. */
const SUBSTANCE_WORDS = 15;
/** So many passages in a row that do not fit show that the budget is spent. */
const MOST_MISFITS = 20;

/** Chooses what a careful reader would read about an entity, from sources that are already at hand. */
export function gather({ names, evidence, needs, budget, accepted = [], shown = [] }: Gathering): Gathered {
  const scopes = distinct(evidence).map((one) => scopeOf(one, names, needs, budget));
  const seen = new Set(shown.map(passageKey));
  const isFresh = (scope: Scope, place: number) => {
    const passage = scope.source.passages[place];
    if (!passage || (seen.size > 0 && seen.has(passageKey(passage)))) return false;
    return passage.kind !== 'heading' || !isLabel(passage.text) || scope.mentions.includes(place);
  };

  const selection = new Selection(scopes, budget);
  let isPartial = false;
  const take = (scope: Scope, places: Iterable<number>) => {
    let misfits = 0;
    for (const place of places) {
      if (!isFresh(scope, place) || selection.take(scope, place)) continue;
      isPartial = true;
      if (++misfits >= MOST_MISFITS) return;
    }
  };
  const quotes = accepted.flatMap((quote) => {
    const scope = scopes.find(({ source }) => source.id === quote.sourceId);
    return scope ? { scope, quote } : [];
  });
  for (const { scope, quote } of quotes) selection.carry(scope, quote);

  const searchable = scopes.map((scope) => ({
    scope,
    source: scope.source,
    places: scope.isWhole ? undefined : [...new Set([...scope.mentions, ...scope.surroundings])],
  }));
  const size = searchable.reduce(
    (sum, { source, places }) =>
      sum + (places?.reduce((all, place) => all + (source.passages[place]?.text.length ?? 0), 0) ?? source.text.length),
    0,
  );
  const rankings =
    size > selection.room || shown.length > 0
      ? needs.map((words) =>
          rank(searchable, words, PER_NEED + shown.length).filter(({ within, place }) => isFresh(within.scope, place)),
        )
      : [];

  const [first] = scopes;
  if (first?.isWhole && first.source.text.length <= budget * SHORT_DOCUMENT) take(first, first.source.passages.keys());
  // The needs take turns, so that one with many good passages cannot crowd out another.
  for (let turn = 0; turn < PER_NEED; turn++) {
    for (const hit of rankings.flatMap((ranking) => ranking[turn] ?? [])) take(hit.within.scope, [hit.place]);
    // The first words about an entity usually say what it is, which a question seldom has the words to ask for.
    if (turn === 0) for (const scope of scopes.slice(0, 3)) take(scope, openingOf(scope));
  }
  for (const scope of scopes) take(scope, scope.isWhole ? [] : scope.mentions.slice(0, 2));
  for (const { scope, quote } of quotes) selection.take(scope, scope.source.placeOf(quote.start));
  // Words cannot tell what else a judge might understand, so the rest of the budget is filled unranked.
  for (const scope of scopes) take(scope, scope.isWhole ? scope.source.passages.keys() : scope.mentions);
  for (const scope of scopes) take(scope, scope.surroundings);

  const { passages } = selection;
  const news = passages.filter((passage) => !seen.has(passageKey(passage)));
  const isAskedFor = rankings.some((ranking) => ranking.length > 0);
  const couldHelp = news.length > 0 && (shown.length === 0 || isAskedFor || isSubstantial(news));
  return { passages, couldHelp, isPartial };
}

function isSubstantial(passages: SourcePassage[]): boolean {
  const unread = passages.flatMap(({ text, accepted }) => (accepted ? [] : text));
  return keywordsOf(unread.join(' ').slice(0, 1_000)).length >= SUBSTANCE_WORDS;
}

function openingOf({ isWhole, mentions, source }: Scope): number[] {
  if (!isWhole) return mentions.slice(0, 1);
  const place = source.passages.findIndex(({ kind }) => kind !== 'heading');
  return place < 0 ? [] : [place];
}

/** Each source once, the entity's own first. */
function distinct(evidence: Evidence[]): Evidence[] {
  const byId = new Map<string, Evidence>();
  for (const one of evidence.toSorted((a, b) => Number(b.own) - Number(a.own))) {
    if (!byId.has(one.source.id)) byId.set(one.source.id, one);
  }
  return [...byId.values()];
}
