import { areGeneric } from './generic-words.js';
import {
  CASED_FORM,
  DOTTED_FORM,
  DOUBTFUL_LEADING_FORMS,
  LEADING_FORMS,
  TRAILING_FORMS,
  UNSPACED_FORMS,
} from './legal-form-lists.js';
import { wordsOf } from './name-words.js';

const MAX_FORM_WORDS = 7;
const QUOTED_AFTER_ONE_WORD = /^\s*[\p{L}./]{2,6}\s*["«„“”'‘‚].+["»“”'’‘]\s*$/u;
/** As in the Romanian "S.C. Acme S.R.L.", where the closing form shows what the opening letters are. */
const ENCLOSED = /^\s*S\.? ?C\.? .+ S\.? ?(?:R\.? ?L|A)\.?\s*$/;

/** Separates the words of a name from its legal form, and always leaves at least one. */
export function splitLegalForm(name: string): { words: string[]; legalForm: string } {
  const taken: string[] = [];
  const take = (form: string) => (taken.push(...wordsOf(form)), ' ');
  const all = wordsOf(name.replace(UNSPACED_FORMS, take).replace(DOTTED_FORM, take).replace(CASED_FORM, take));
  if (all.length === 0) return { words: wordsOf(name), legalForm: '' };

  const article = all.length > 1 && all[0] === 'the' ? 1 : 0;
  const start = article || leadingFormLength(all, name);
  const end = trailingFormStart(all, start);
  return {
    words: all.slice(start, end),
    legalForm: [...all.slice(article, start), ...all.slice(end), ...taken].join(''),
  };
}

/** Takes a name's words in small letters, and always leaves at least one. Only a form at the end is taken off. */
export function withoutLegalForm(words: string[]): string[] {
  return words.slice(0, trailingFormStart(words, 0));
}

function leadingFormLength(words: string[], name: string): number {
  const [first = ''] = words;
  const isPlain = DOUBTFUL_LEADING_FORMS.has(first) && (QUOTED_AFTER_ONE_WORD.test(name) || ENCLOSED.test(name));
  if (isPlain && words.length > 1) return 1;
  // Single letters are initials, as in "P. T. Barnum".
  if (first.length === 1) return 0;
  let length = 0;
  for (let count = 1, letters = ''; count < words.length && count <= MAX_FORM_WORDS; count++) {
    letters += words[count - 1] ?? '';
    // "Pa O" is not "PAO": only a long form is written in several words.
    if (LEADING_FORMS.has(letters) && (count === 1 || letters.length > 5)) length = count;
  }
  // "SIA Engineering" and "UAB Medicine" would be left without a name.
  return length > 0 && areGeneric(withoutLegalForm(words.slice(length))) ? 0 : length;
}

function trailingFormStart(words: string[], start: number): number {
  let end = words.length;
  for (let length = formLengthBefore(words, start, end); length > 0; length = formLengthBefore(words, start, end))
    end -= length;
  return end;
}

/** Letters are compared without their spaces, since "s.r.o.", "s. r. o." and "sro" are one form. */
function formLengthBefore(words: string[], start: number, end: number): number {
  let length = 0;
  for (let count = 1, letters = ''; count < end - start && count <= MAX_FORM_WORDS; count++) {
    letters = (words[end - count] ?? '') + letters;
    if (TRAILING_FORMS.has(letters)) length = count;
  }
  return length;
}
