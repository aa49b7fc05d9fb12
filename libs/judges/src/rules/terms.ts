import { isFiller, isLightVerb } from './grammar.js';
import { SYNONYMS } from './vocabulary.js';
import { isJoined, tokenize, type Word } from './tokens.js';

/** One idea in a condition: a word or a name, with the other ways to write it. */
export interface Term {
  text: string;
  /** The condition wrote it with a capital. */
  proper: boolean;
  forms: { text: string; stems: string[] }[];
}

/** The words of a term, as indexes: `from` is the first and `to` the last. */
export interface Hit {
  from: number;
  to: number;
}

const formOfText = (text: string) => ({ text, stems: tokenize(text).map(({ stem }) => stem) });
const GROUPS = SYNONYMS.map((group) => group.map(formOfText));

/** The terms of a phrase, in order. Light verbs count only when there is nothing else. */
export function termsOf(words: Word[]): Term[] {
  const runs: Word[][] = [];
  for (const [index, word] of words.entries()) {
    if (isFiller(word)) continue;
    const run = runs.at(-1);
    const last = run?.at(-1);
    if (run && last && last === words[index - 1] && continues(last, word)) run.push(word);
    else runs.push([word]);
  }
  const weighty = runs.filter((run) => run.length > 1 || !isLightVerb(run[0]));
  return (weighty.length > 0 ? weighty : runs).map(termOf);
}

function continues(last: Word, word: Word): boolean {
  if (last.text.length === 1 && word.text.length === 1 && word.gap === '.') return true;
  if (!isJoined(word)) return false;
  if (last.capital && (word.capital || /^\d/.test(word.text))) return true;
  return GROUPS.some((group) => group.some(({ stems }) => stems[0] === last.stem && stems[1] === word.stem));
}

export function termOf(run: Word[]): Term {
  const written = { text: run.map(({ text }) => text).join(' '), stems: run.map(({ stem }) => stem) };
  const proper = run[0]?.capital ?? false;
  const forms = [written, ...synonymsOf(written.stems)];
  if (run.length > 1) {
    // "West Africa" is also "Western Africa".
    const rest = written.text.slice(written.text.indexOf(' '));
    forms.push(...synonymsOf(written.stems.slice(0, 1)).map(({ text }) => formOfText(text + rest)));
  }
  return { text: written.text, proper, forms: forms.filter(({ text }) => !tokenize(text).every(isFiller)) };
}

function synonymsOf(stems: string[]): Term['forms'] {
  const isSame = (form: Term['forms'][number]) => form.stems.join(' ') === stems.join(' ');
  return GROUPS.filter((group) => group.some(isSame)).flatMap((group) => group.filter((form) => !isSame(form)));
}

export function hitsOf(term: Term, words: Word[]): Hit[] {
  const hits: Hit[] = [];
  for (const [from, word] of words.entries()) {
    const form = term.forms.find(
      ({ stems }) => stems[0] === word.stem && stems.every((stem, offset) => words[from + offset]?.stem === stem),
    );
    if (form) hits.push({ from, to: from + form.stems.length - 1 });
  }
  return hits;
}

export function occurs(term: Term, words: Word[]): boolean {
  return hitsOf(term, words).length > 0;
}

/** A cheap test that is true of every folded text in which the term occurs, to spare reading the others. */
export function mayOccur(term: Term, folded: string): boolean {
  // Stemming may have rewritten the last letter.
  return term.forms.some(({ stems: [stem = ''] }) =>
    folded.includes(stem.length > 3 ? stem.slice(0, -1) : stem.slice(0, 2).toLowerCase()),
  );
}
