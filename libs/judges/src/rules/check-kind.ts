import { checkSentences } from './check-sentences.js';
import type { WordsTest } from './requirement.js';
import { quoted, type Ruling, undecided } from './ruling.js';
import type { FieldLine, Reading } from './statements.js';
import { termsOf } from './terms.js';
import { oneOf, tokenize, type Word } from './tokens.js';
import { describesTopic } from './topic.js';
import { isModifier, isPlaceNoun, kindOf, mayBePeople } from './vocabulary.js';

const isTypeLabel = oneOf('type kind');
const LABELS = termsOf(tokenize('name, type, kind'));

/** Takes the subject for the broad kind that is sought, unless its sources introduce it as something else. */
export function checkKind(test: WordsTest, reading: Reading): Ruling {
  const { name } = reading;
  const wanted = tokenize(test.text).at(-1);
  const { fields, sentences } = reading.about([...LABELS, ...termsOf(tokenize(name.written))], { opening: true });
  const nameFields = fields.filter(({ label }) => /\bname\b/i.test(label));
  const filed = nameFields.filter(({ path }) => path.flat().some((word) => kindOf(word) === kindOf(wanted)));
  const stated = filed.length > 0 ? undefined : checkSentences(test, sentences);
  if (stated) return stated;

  const [first] = sentences;
  const naming = (among: FieldLine[]) =>
    among.find(({ text }) => text === name.written) ?? among.find(({ text }) => name.occursIn(text));
  const called = [
    ...fields.filter(({ path }) => path.flat().every(isTypeLabel)).flatMap(({ words }) => words.slice(-1)),
    // A name with parts of its own, as in "City name > former", is the record's.
    ...nameFields.flatMap(({ path }) => path.slice(0, -1).filter((part) => part.at(-1)?.plain === 'name')).flat(),
    ...(first?.words.filter((_, at) => describesTopic(first.words, at, first.topic) && !isModifier(first.words, at)) ??
      []),
  ];
  const other = filed.length > 0 ? undefined : called.find((word) => excludes(word, wanted));
  if (other) return undecided(`The source calls the subject "${other.text}".`);

  const evidence = naming(filed) ?? naming(nameFields) ?? first ?? reading.firstLine;
  if (!evidence) return undecided('No field or sentence is about the subject.');
  const reasoning = `The quote only shows that a source describes the subject. ${quoted(test.terms)} is presumed, as nothing read says otherwise.`;
  return { verdict: 'met', reasoning, evidence, loose: true };
}

/** A company may call itself a platform or a project, but not a town or an author. */
function excludes(word: Word, wanted: Word | undefined): boolean {
  if (kindOf(word) === undefined || kindOf(wanted) === undefined || kindOf(word) === kindOf(wanted)) return false;
  return [word, wanted].some((noun) => isPlaceNoun(noun) || mayBePeople(noun));
}
