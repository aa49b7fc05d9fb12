import { type Comparison, extremesOf, satisfies } from './comparisons.js';
import { isParticiple } from './grammar.js';
import { fieldsFor, polarityOf } from './labels.js';
import { quantitiesOf, type Quantity, unitAt } from './quantities.js';
import { dateAround, liesWithin } from './recency.js';
import type { NumberTest } from './requirement.js';
import { decided, quoted, type Ruling, undecided } from './ruling.js';
import { stanceAt } from './stance.js';
import type { FieldLine, Reading, Sentence } from './statements.js';
import { type Hit, hitsOf, occurs, termsOf } from './terms.js';
import { tokenize, type Word } from './tokens.js';
import { attachesToTopic } from './topic.js';

const YEAR = termsOf(tokenize('year'));
/** How many words may part a figure from the word it measures. */
const REACH = { before: 2, after: 5 };

export function checkNumber(test: NumberTest, reading: Reading): Ruling {
  const { terms, comparison } = test;
  const { fields, sentences } = reading.about(comparison.year ? [...terms, ...YEAR] : terms);
  // The closest label decides even when its value is missing: the next one measures something else.
  const [field] = fieldsFor(fields, terms);
  // A work's "Year" is when it came out.
  const dated =
    comparison.year && terms.every(({ text }) => /^(?:publish|releas)/.test(text))
      ? fieldsFor(fields, YEAR)[0]
      : undefined;
  const labelled = field ?? dated;
  const finding = labelled
    ? compared(test, labelled, figureOf(labelled, comparison.year))
    : [...fields, ...sentences]
        .map((statement) => compared(test, statement, figureNear(statement, test)))
        .find(Boolean);
  return (
    finding ??
    undecided(
      terms.length > 0 ? `No figure is given for ${quoted(terms)}.` : 'The condition does not say what to measure.',
    )
  );
}

function compared(
  { comparison, text }: NumberTest,
  evidence: FieldLine | Sentence,
  figure: Quantity | undefined,
): Ruling | undefined {
  if (!figure) return undefined;
  const extremes = comparison.year ? [figure] : extremesOf(evidence.text, figure);
  const date = comparison.days && dateAround(evidence.text, figure);
  const [passes, atOtherEnd = passes] = extremes.map((extreme) =>
    comparison.days && date ? liesWithin(date.days, comparison.days) : satisfies(comparison, extreme),
  );
  if (passes === undefined || passes !== atOtherEnd) return undefined;
  const value = evidence.text.slice((date ?? figure).start, (date ?? figure).end);
  const demand = text.slice(comparison.start, comparison.end);
  return decided(passes, evidence, `gives ${value}, which ${passes ? 'fits' : 'does not fit'} "${demand}"`, value);
}

/** The figure a field gives: its first, leaving aside remarks in brackets such as "(2015 est.)". */
export function figureOf({ text, words, label }: FieldLine, year: boolean): Quantity | undefined {
  if (polarityOf(text) === 'blank' || /^no(?:ne)?\b/i.test(text)) return undefined;
  const figure = quantitiesOf(text).find((quantity) => {
    const word = wordAt(words, quantity);
    return word?.bracketed === false && word.clause === 0 && (!year || quantity.bare);
  });
  if (!figure) return undefined;
  if (year && /^ ?B\.?C\b/.test(text.slice(figure.end))) return { ...figure, value: -figure.value };
  // A table gives the unit and the scale once, in the heading: "Revenue (USD millions)".
  const heading = figure.unit || year ? '' : (/\(([^()]*)\)$/.exec(label)?.[1] ?? '');
  const scale = quantitiesOf(`1 ${/thousand|[mb]illion/i.exec(heading)?.[0] ?? ''}`)[0]?.value ?? 1;
  return { ...figure, value: figure.value * scale, unit: figure.unit ?? unitAt(heading) };
}

function wordAt(words: Word[], { start }: Quantity): Word | undefined {
  return words.find(({ end }) => end > start);
}

/** The figure beside the terms: "was founded in 1977", "has 250 employees", "Muslim 60.5%". */
function figureNear(statement: FieldLine | Sentence, { terms, comparison }: NumberTest): Quantity | undefined {
  const { words, text } = statement;
  const inField = 'label' in statement;
  // In a list only shares are safe to read, since other figures take their meaning from the label.
  if (inField && comparison.unit?.dimension !== 'percent') return undefined;
  const label = inField ? statement.path.flat() : [];
  const wanted = terms.filter((term) => !occurs(term, label) && !(inField && /^population$/i.test(term.text)));
  const [hits = [], ...others] = wanted.map((term) => hitsOf(term, words));
  for (const hit of hits) {
    const nearby = others.map((rest) => rest.find(({ from }) => Math.abs(from - hit.from) <= REACH.after));
    if (!nearby.every((other) => other !== undefined) || !speaksOfSubject(statement, hit)) continue;
    const span = {
      from: Math.min(hit.from, ...nearby.map(({ from }) => from)),
      to: Math.max(hit.to, ...nearby.map(({ to }) => to)),
    };
    const figures = quantitiesOf(text).filter((figure) => fits(comparison, figure, text));
    const figure = closest(figures, words, span, comparison.year);
    if (figure) return figure;
  }
  return undefined;
}

function speaksOfSubject(statement: FieldLine | Sentence, hit: Hit): boolean {
  if (stanceAt(statement.words, hit, 'item') !== 'asserted') return false;
  if ('label' in statement) return statement.words[hit.from]?.bracketed === false;
  const { words, own, topic } = statement;
  return own[hit.from] === true && (!isParticiple(words[hit.from]) || attachesToTopic(words, hit.from, topic));
}

function fits({ year, unit }: Comparison, figure: Quantity, text: string): boolean {
  const isDate =
    figure.bare &&
    figure.value >= 1000 &&
    /\b(?:in|since|of|from|\p{Lu}\p{Ll}+(?: \d\d?,)?) $/u.test(
      text.slice(Math.max(0, figure.start - 16), figure.start),
    );
  if (year) return figure.bare && figure.value >= 1000;
  return !isDate && (unit ? figure.unit?.dimension === unit.dimension : figure.unit?.dimension !== 'percent');
}

function closest(figures: Quantity[], words: Word[], { from, to }: Hit, year: boolean): Quantity | undefined {
  const placed = figures.flatMap((figure) => {
    const inside = words.flatMap((word, index) => (word.end > figure.start && word.start < figure.end ? [index] : []));
    const [first = 0, last = first] = [inside[0], inside.at(-1)];
    const follows = first > to;
    const between = follows ? words.slice(to + 1, first) : words.slice(last + 1, from);
    const apart =
      between.some(({ plain }) => /^(?:and|but|until)$/.test(plain)) ||
      (!year && words[first]?.item !== words[from]?.item);
    const reach = follows ? REACH.after + (year ? 3 : 0) : REACH.before + (year ? 2 : 0);
    return apart || between.length > reach ? [] : [{ figure, distance: between.length + (year && !follows ? 10 : 0) }];
  });
  return placed.sort((a, b) => a.distance - b.distance)[0]?.figure;
}
