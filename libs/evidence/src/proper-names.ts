import type { Span } from './sentences.js';
import { wordsOf } from './words.js';

/** A run of capitalised words, which may be a name. */
export interface ProperName extends Span {
  text: string;
  words: string[];
}

export const MONTH = /^(?:January|February|March|April|May|June|July|August|September|October|November|December)$/;

const WORD = /[\p{L}\p{N}][\p{L}\p{M}\p{N}&.'’:+-]*/gu;
/** A possessive, a case ending or a suffix: Acme's, Arçelik'in, KONE:n, Acme-owned. */
const TAIL = /(?:['’:-]\p{Ll}*|\.)*$/u;
const ABBREVIATED = /(?:^|\.)(?:\p{Lu}|Dr|Mrs?|Ms|Prof|St|Mt)\.$/u;
const PARTICLES = new Set('& van von der den de del della di da du le la al el bin ibn ten ter zu af'.split(' '));
const TITLES = new Set(
  `mr mrs ms miss dr prof professor sir dame lord lady saint st king queen prince princess emperor pope bishop rev
  president prime minister chancellor senator governor mayor judge justice general admiral colonel major captain
  lieutenant chairman chair ceo cto cfo founder director herr frau monsieur madame mme senor senora sr sra`.split(
    /\s+/,
  ),
);
/** Capitalised only because they open a sentence: "Although Gahn" names Gahn. */
const FUNCTION_WORDS = new Set(
  `A An The This That These Those Each Every Some Both All It Its He His She Her They Their We Our I You Your There
  In On At By As For From To Of With Without Within Since After Before During Until Unlike Like Through Throughout Over
  Under Among Between Despite Following According Including Besides Although Though While Whereas When Where If Once
  Because Today Now Then Later Earlier Last Also And But Yet However Meanwhile Furthermore Moreover Thus Instead`.split(
    /\s+/,
  ),
);

/** The runs of capitalised words. Only a particle, or one of `links`, may stand between two words of a run. */
export function properNamesIn(text: string, links: string[] = []): ProperName[] {
  const spans: Span[] = [];
  /** Where the last run would go on, if it can. */
  let open: number | null = null;
  for (const { 0: word, index } of text.matchAll(WORD)) {
    const last = spans.at(-1);
    const goesOn: boolean = open !== null && /^(?:\s|\s&\s)$/.test(text.slice(open, index));
    const head = ABBREVIATED.test(word) ? word : word.replace(TAIL, '');
    if (/\p{Lu}/u.test(head) && (goesOn || !FUNCTION_WORDS.has(head))) {
      if (last && goesOn) last.end = index + head.length;
      else spans.push({ start: index, end: index + head.length });
      open = head === word ? index + word.length : null;
    } else {
      open = goesOn && (PARTICLES.has(word) || links.includes(word)) ? index + word.length : null;
    }
  }
  return spans.map(({ start, end }) => {
    const written = text.slice(start, end);
    return { start, end, text: written, words: wordsOf(written) };
  });
}

/** Whether a word stands before or inside names without telling them apart. */
export function isTitleOrParticle(word: string): boolean {
  return TITLES.has(word) || PARTICLES.has(word);
}
