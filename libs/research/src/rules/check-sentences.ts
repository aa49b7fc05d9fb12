import { decided, quoted, type Finding } from './finding.js';
import { baseVerb, isConjunction, isFiller } from './grammar.js';
import type { Test } from './requirement.js';
import { stanceAt } from './stance.js';
import type { Sentence } from './statements.js';
import { hitsOf, type Hit, type Term } from './terms.js';
import { describesTopic } from './topic.js';
import { isJoined, oneOf, type Word } from './words.js';

type WordsTest = Extract<Test, { kind: 'words' }>;

/** Deep in a source, a sentence counts only if it is this direct about the matter. */
const DIRECT_WORDS = 10;
const isOthers = oneOf('companies firms businesses customers clients industries sectors manufacturers producers');

/** Looks for one sentence about the subject that has every term. */
export function checkSentences(test: WordsTest, sentences: Sentence[]): Finding | undefined {
  const said = sentences.flatMap((sentence) =>
    phrasesIn(sentence, test).map((hits) => {
      const stances = hits.map((hit) => stanceAt(sentence.words, hit, 'clause'));
      return {
        sentence,
        stance: stances.includes('denied') ? 'denied' : (stances.find((stance) => stance !== 'asserted') ?? 'asserted'),
      };
    }),
  );
  const [yes, no] = ['asserted', 'denied'].map((stance) => said.find((phrase) => phrase.stance === stance));
  if (yes && no && yes.sentence !== no.sentence) return undefined;
  const found = yes ?? no;
  return (
    found && {
      ...decided(found === yes, found.sentence, `${yes ? 'has' : 'denies'} ${quoted(test.terms)}`),
      loose: true,
    }
  );
}

/** Each way the sentence has all the terms, bound to the first of them. */
function phrasesIn(sentence: Sentence, { terms, identity }: WordsTest): Hit[][] {
  const { words, own, topic, deep } = sentence;
  const [heads = [], ...others] = terms.map((term) => hitsOf(term, words).filter((hit) => counts(sentence, hit, term)));
  return heads.flatMap((head) => {
    const rest = others.map((hits) => hits.find((hit) => isBound(words, head, hit, identity)));
    if (!own[head.from] || !rest.every((hit) => hit !== undefined)) return [];
    const hits = [head, ...rest];
    if (deep && hits.some(({ to }) => to - topic.to > DIRECT_WORDS)) return [];
    const isPhrase =
      hits.length > 1 && !words.slice(topic.to, head.from).some((word) => /^(?:for|to|with)$/.test(word.plain));
    return identity && !isPhrase && !describesTopic(words, head.from, topic) ? [] : [hits];
  });
}

function counts({ words, topic }: Sentence, { from, to }: Hit, term: Term): boolean {
  if (from >= topic.from && from < topic.to) return false;
  const [first, next] = [words[from], words[to + 1]];
  const inName = !term.proper && from > 0 && first?.capital && isJoined(next) && next.capital;
  // "Tools for gold mining companies" is about the customers.
  const ofOthers =
    isJoined(next) && (isOthers(next) || (!isFiller(next) && isJoined(words[to + 2]) && isOthers(words[to + 2])));
  return !inName && !ofOthers;
}

/** Whether two hits belong together. In "exports tea and imports gold", "exports" and "gold" do not. */
function isBound(words: Word[], head: Hit, other: Hit, identity: boolean): boolean {
  const [left, right] = other.from < head.from ? [other, head] : [head, other];
  const between = words.slice(left.to + 1, right.from);
  if (identity) return between.length <= 2;
  if (left === other) return between.length <= 4 && !isConjunction(between.at(-1));
  const object = between.findIndex((word) => !isFiller(word) && baseVerb(word) === undefined);
  const startsAnew = (word: Word, index: number) =>
    index > object && isConjunction(between[index - 1]) && baseVerb(word) !== undefined && word.plain.endsWith('s');
  return object < 0 || !between.some(startsAnew);
}
