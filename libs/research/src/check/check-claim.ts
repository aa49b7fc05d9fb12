import { clip, type Confidence } from '#contract';
import { Name, sentencesOf, type SourcePassage, wordsOf } from '#evidence';
import type { Claim, Field, Question } from '#judges';
import { conform } from '#schema';
import { isAbsence } from './absence.js';
import { type CheckedQuote, type Excerpt, QuoteChecker } from './check-quotes.js';
import { cite, type Finding, isBlank, isDecided, nothingFound } from './finding.js';
import { citeParts } from './parts.js';

export interface Checked {
  finding: Finding;
  /** What the judge could mend if it were asked again, each a clause. */
  objections: string[];
}

const MOST_QUOTES = { ofVerdict: 5, ofValue: 60 };
const REASONING_CHARS = 2_000;
const SHOWN_CHARS = 150;
/** Less than this is a mention and not a description. */
const DESCRIPTION_WORDS = 25;
const STATEMENT = /\S+ \S+ \S+[.。]$/;
const OF_IT = /^(?:It|He|She|The (?:company|firm|group)) /;
const LOWER: Record<Confidence, Confidence> = { high: 'medium', medium: 'low', low: 'low' };

const UNSUPPORTED =
  'The answer was set aside, because no quote for it was found in what the sources say of this entity.';
const DOUBTFUL = 'Not every quote is plainly about this entity.';
const NEEDS_QUOTE = 'silence cannot show this, so it needs a quote';
const UNDESCRIBED = 'The sources say too little of this entity for their silence to show anything.';

/**
 * Keeps of a judge's claims only what the passages bear out. URLs and excerpts come from the passages, never the judge.
 * Gives one result a field, in order.
 */
export function check(question: Question, claims: Claim[]): Checked[] {
  const checker = new QuoteChecker(question);
  return question.fields.map((field) => {
    const claim = claims.find((one) => one.field === field.name);
    if (!claim) return { finding: nothingFound(field, 'The judge gave no answer.'), objections: [] };
    return checkClaim({ ...claim, reasoning: clip(claim.reasoning, REASONING_CHARS) }, field, question, checker);
  });
}

function checkClaim(claim: Claim, field: Field, question: Question, checker: QuoteChecker): Checked {
  const isCondition = field.kind === 'condition';
  const related = isCondition ? field.description : `${field.description} ${JSON.stringify(claim.value)}`;
  const quotes = claim.quotes
    .slice(0, isCondition ? MOST_QUOTES.ofVerdict : MOST_QUOTES.ofValue)
    .map((quote) => checker.check(quote, related));
  const excerpts = quotes.flatMap((one) => ('excerpts' in one ? one.excerpts : []));
  const undecided = (reasoning: string) => ({ ...nothingFound(field, reasoning), ...evidenceOf(excerpts) });

  const { value, verdict = 'unknown' } = claim;
  const isEmpty = !isCondition && quotes.length === 0 && isBlank(value);
  if (isEmpty || !isDecided(isCondition ? { value, verdict } : { value }))
    return { finding: undecided(claim.reasoning), objections: [] };
  if (isCondition && verdict === 'met' && claim.byAbsence && quotes.length === 0)
    return checkAbsence(claim, field, question, checker);

  const objections = quotes.length > 0 ? quotes.flatMap(objectionTo) : ['it has no quote'];
  const refusals = [...new Set(quotes.flatMap(refusalOf))].slice(0, MOST_QUOTES.ofVerdict);
  if (excerpts.length === 0) return { finding: undecided([UNSUPPORTED, ...refusals].join(' ')), objections };

  const isDoubtful = quotes.some(({ about }) => about === 'doubtful');
  const finding: Finding = {
    field: field.name,
    value,
    reasoning: [claim.reasoning, ...refusals, ...(isDoubtful ? [DOUBTFUL] : [])].join(' '),
    confidence: isDoubtful || refusals.length > 0 ? LOWER[claim.confidence] : claim.confidence,
    ...evidenceOf(excerpts),
  };
  if (isCondition) return { finding: { ...finding, verdict }, objections };

  const conformed = conform(value, field.schema);
  if (!conformed.ok) {
    const misfit = undecided(`The value found does not fit the field: ${conformed.reason}`);
    return { finding: misfit, objections: [conformed.reason, ...objections] };
  }
  const { parts, found } = citeParts(field.name, conformed.value, quotes, question.passages, checker);
  const withParts = parts.length > 0 && { parts, ...evidenceOf([...excerpts, ...found]) };
  return { finding: { ...finding, value: conformed.value, ...withParts }, objections };
}

/** The one way to be met without a quote. The judge's word is not enough: the condition must be worded as an absence. */
function checkAbsence(claim: Claim, field: Field, question: Question, checker: QuoteChecker): Checked {
  if (!isAbsence(field.description))
    return { finding: nothingFound(field, `The answer was set aside: ${NEEDS_QUOTE}.`), objections: [NEEDS_QUOTE] };
  const describing = descriptionsIn(question, checker);
  if (describing.length === 0) return { finding: nothingFound(field, UNDESCRIBED), objections: [] };
  const { value, reasoning } = claim;
  const citations = cite(describing.map((source) => ({ source })));
  return {
    finding: { field: field.name, value, verdict: 'met', reasoning, confidence: 'low', citations },
    objections: [],
  };
}

/** The sources that say enough of the entity for an omission to mean something. */
function descriptionsIn({ subject, passages }: Question, checker: QuoteChecker): SourcePassage['source'][] {
  const name = new Name(subject.name);
  const sources = new Map(passages.map(({ source }) => [source.id, source]));
  return [...sources.values()].filter(({ id, own }) => {
    const shown = passages.filter(({ source, kind }) => source.id === id && kind !== 'heading');
    if (own && shown.filter(({ kind }) => kind === 'labelled').length > 1) return true;
    let words = 0;
    for (const passage of shown) {
      for (const span of sentencesOf(passage.text)) {
        const sentence = passage.text.slice(span.start, span.end);
        // "We use cookies" is on its page, and says nothing of it.
        if (own && STATEMENT.test(sentence) && (OF_IT.test(sentence) || name.occursIn(sentence))) return true;
        if (own || checker.about(passage, span) === 'entity') words += wordsOf(sentence).length;
        if (words >= DESCRIPTION_WORDS) return true;
      }
    }
    return false;
  });
}

function evidenceOf(excerpts: Excerpt[]): Pick<Finding, 'citations' | 'places'> {
  const places = [...new Map(excerpts.map(({ place }) => [`${place.sourceId} ${place.start}`, place])).values()];
  return { citations: cite(excerpts), ...(places.length > 0 && { places }) };
}

/** For the judge. */
function objectionTo(checked: CheckedQuote): string[] {
  const quote = `the quote "${clip(checked.quote.text, SHOWN_CHARS)}"`;
  if (checked.about === 'absent') return [`${quote} is in no passage word for word`];
  if (checked.about === 'heading') return [`${quote} is only a heading`];
  return checked.about === 'other'
    ? [
        `${quote} is about someone else${checked.excerpt.text.startsWith('|') ? " (in a comparison, quote only the entity's cell)" : ''}`,
      ]
    : [];
}

/** For the user, who is never shown words that no source has. */
function refusalOf(checked: CheckedQuote): string[] {
  if (checked.about === 'absent') return ['A quote was refused because it is not in the sources.'];
  if (checked.about === 'heading') return ['A quote was refused because it is only a heading.'];
  if (checked.about !== 'other') return [];
  return [`A quote was refused because it is about another entity: "${clip(checked.excerpt.text, SHOWN_CHARS)}"`];
}
