import type { Claim, Subject } from '../judge.js';
import { checkFields } from './check-fields.js';
import { checkKind } from './check-kind.js';
import { checkNumber } from './check-number.js';
import { checkPlace } from './check-place.js';
import { checkSentences } from './check-sentences.js';
import { isParticiple, isSuperlative } from './grammar.js';
import { rankOfPlace } from './places.js';
import type { PlaceTest, Requirement, Test, WordsTest } from './requirement.js';
import { decided, quoted, type Ruling, undecided } from './ruling.js';
import type { Reading } from './statements.js';
import { hitsOf, occurs, termsOf } from './terms.js';
import { tokenize } from './tokens.js';
import { kindOf } from './vocabulary.js';

export function claimFor(field: string, requirement: Requirement, reading: Reading): Claim {
  const groups = requirement.map((tests) => anyOf(tests.map((test) => check(test, reading))));
  const deciding =
    groups.find((group) => group[0]?.verdict === 'not_met') ??
    groups.find((group) => group[0]?.verdict === 'unknown') ??
    groups.flat();
  const verdict = deciding[0]?.verdict ?? 'unknown';
  const cited = deciding.flatMap(({ evidence, support }) => [evidence, support].filter((one) => one !== undefined));
  const quotes = new Map(cited.map(({ quote, passage }) => [quote, passage]));
  const values = new Set(deciding.flatMap(({ value }) => value ?? []));
  return {
    field,
    verdict,
    value: [...values].join('; ') || null,
    reasoning: [...new Set(deciding.map(({ reasoning }) => reasoning))].join(' '),
    confidence: deciding.every(({ evidence, loose }) => evidence && !loose) && verdict !== 'unknown' ? 'medium' : 'low',
    quotes: [...quotes].map(([text, passage]) => ({ passage, text })),
    ...(verdict === 'met' && quotes.size === 0 && { byAbsence: true }),
  };
}

/** Why the record cannot be of the kind asked for: it files the subject's name under "Country", say, not "Company". */
export function wrongKind({ name, entityType }: Subject, reading: Reading): string | undefined {
  const wanted = kindOf(tokenize(entityType).at(-1));
  const labels = reading.labelsOf(name).filter((label) => /\bname\b/i.test(label));
  if (labels.some((label) => /^(?:full )?name$/i.test(label))) return undefined;
  const kinds = labels.flatMap(tokenize).filter((word) => kindOf(word) !== undefined);
  if (wanted === undefined || kinds.some((word) => kindOf(word) === wanted)) return undefined;
  return kinds[0] && `The record describes a ${kinds[0].plain}, and the run asks for ${entityType}.`;
}

/** The findings that settle a choice: one that passes, else one that is open, else all that fail. */
function anyOf(findings: Ruling[]): Ruling[] {
  const best =
    findings.find(({ verdict }) => verdict === 'met') ?? findings.find(({ verdict }) => verdict === 'unknown');
  return best ? [best] : findings;
}

function check(test: Test, reading: Reading): Ruling {
  const finding = checkPositive(test, reading);
  if (!test.negated) return finding;
  if (finding.verdict !== 'unknown') return { ...finding, verdict: finding.verdict === 'met' ? 'not_met' : 'met' };
  if (test.kind !== 'words' || test.terms.length === 0 || reading.isEmpty) return finding;
  const { everything } = reading.about(test.terms);
  if (everything.some((words) => test.terms.every((term) => occurs(term, words)))) return finding;
  return isSilenceTelling(test, reading)
    ? { verdict: 'met', reasoning: `Nothing that was read mentions ${quoted(test.terms)}.` }
    : undecided(`The sources do not cover ${quoted(test.terms)}, so their silence shows nothing.`);
}

/** That the subject does not "sell tea" shows only in a source that tells what it sells. */
function isSilenceTelling({ text, terms }: WordsTest, reading: Reading): boolean {
  const [verb, object] = terms;
  const words = tokenize(text);
  const at = verb && hitsOf(verb, words)[0]?.from;
  if (!verb || !object || at === undefined) return true;
  const isAction = isParticiple(words[at]) || /^(?:not|never)$/.test(words[at - 1]?.plain ?? '');
  if (!isAction) return true;
  const { fields, sentences } = reading.about([verb]);
  if (fields.some(({ path }) => occurs(verb, path.flat()))) return true;
  // One named prize or product is easily left out of prose, while a field lists them all.
  return !object.proper && sentences.some(({ words, deep }) => !deep && occurs(verb, words));
}

function checkPositive(test: Test, reading: Reading): Ruling {
  if (test.kind === 'number') return checkNumber(test, reading);
  if (test.kind === 'place') return checkPlaceOrField(test, reading);
  if (test.presumed) return checkKind(test, reading);
  if (test.terms.length === 0) return undecided('The condition has no words to look for.');

  if (tokenize(test.text).some((word) => isSuperlative(word) && !word.capital)) {
    return undecided('The rules judge each entity alone, so they cannot rank.');
  }

  // A record names its subject all over, which does not make Peru border Peru.
  if (test.terms.length > 1 && test.terms.some((term) => reading.isSubject(term))) {
    return undecided('The condition names the subject itself.');
  }

  const [only, another] = test.terms;
  if (only && !another && rankOfPlace(only.text) === 'country') {
    return undecided(`The rules cannot tell which tie to ${quoted([only])} is meant.`);
  }

  const { fields, sentences } = reading.about(test.terms);
  return (
    checkFields(test, fields) ??
    checkSentences(test, sentences) ??
    checkName(test, reading) ??
    undecided(`No field or sentence about the subject states ${quoted(test.terms)}.`)
  );
}

/** "In stock" and "in healthcare" are worded like places. */
function checkPlaceOrField(test: PlaceTest, reading: Reading): Ruling {
  const finding = checkPlace(test, reading);
  if (finding.verdict !== 'unknown' || test.seat || /\p{Lu}/u.test(test.text)) return finding;
  const terms = termsOf(tokenize(test.text));
  const fields = reading.about(terms).fields.filter(({ deep }) => !deep);
  return checkFields({ ...test, kind: 'words', terms, identity: false, noun: false, whole: false }, fields) ?? finding;
}

/** "Bank of Examples" and "Example Bank" say what they are. */
function checkName({ terms, noun }: WordsTest, reading: Reading): Ruling | undefined {
  const { written } = reading.name;
  const words = tokenize(written);
  const [term, another] = terms;
  const isHead = term && hitsOf(term, words).some(({ to }) => (words[to + 1]?.plain ?? 'of') === 'of');
  if (!noun || another || !isHead) return undefined;
  const { fields, sentences } = reading.about(terms);
  const naming = [...fields, ...sentences].find(({ text }) => text.includes(written));
  return naming && { ...decided(true, naming, `gives a name that says ${quoted(terms)}`, written), loose: true };
}
