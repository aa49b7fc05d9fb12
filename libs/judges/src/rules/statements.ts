import { fold, hasColumn, Name, type SourcePassage } from '#evidence';
import type { Question } from '../judge.js';
import { isAuxiliary, isFiller, isPronoun } from './grammar.js';
import { mayOccur, type Term } from './terms.js';
import { sentencesIn, singleSpaced, tokenize, type Word } from './tokens.js';
import { headsOthers, introducesPeer, type Names, namesOf, ownWords, type Topic, topicOf } from './topic.js';

export interface Quotable {
  passage: number;
  quote: string;
  /** A field's value, or the sentence. */
  text: string;
  words: Word[];
  /** In a long source and past its opening, where most mentions are made in passing. */
  deep: boolean;
}

export interface FieldLine extends Quotable {
  label: string;
  /** The words of each part of the label, outermost first. */
  path: Word[][];
}

/** A sentence about the subject. */
export interface Sentence extends Quotable {
  topic: Topic;
  /** For each word, whether it speaks of the subject. */
  own: boolean[];
}

interface Statements {
  fields: FieldLine[];
  sentences: Sentence[];
  /** Every stretch of text that was read, whoever it is about. */
  everything: Word[][];
}

interface Line {
  source: SourcePassage;
  label: string | undefined;
  value: string;
  folded: string;
}

const LONG_CHARS = 4_000;
const OPENING_CHARS = 1_000;
const LABELLED = /^(?:[-*+] )?\*{0,2}([^:\n]{1,250}):\*{0,2}\s/;
const PROSE_LABEL = /\b(?:description|summary|about|overview|abstract|bio|biography|text|background)$/i;

function mayBeProse({ label }: Line): boolean {
  return label === undefined || PROSE_LABEL.test(label);
}

/** A question's passages as fields and sentences. A passage is only taken apart once some term may be in it. */
export class Reading {
  private readonly lines: Line[] = [];
  private readonly read = new Map<number, Statements>();
  private readonly sourceLengths = new Map<string, number>();
  readonly name: Name;
  private readonly names: Names;
  private readonly alias: Names | undefined;

  constructor({ subject, passages }: Question) {
    this.name = new Name(subject.name);
    this.names = namesOf(subject.name, subject.entityType);
    for (const passage of passages) {
      this.lines.push(this.lineOf(passage));
      this.sourceLengths.set(passage.source.id, passage.end);
    }
    this.alias = this.aliasInUse();
  }

  get isEmpty(): boolean {
    return this.lines.length === 0;
  }

  /** What may speak of these terms. With `opening`, also all the prose that introduces the subject. */
  about(terms: Term[], { opening = false } = {}): Statements {
    const isWanted = (line: Line) =>
      (opening && mayBeProse(line) && !this.isDeep(line)) || terms.some((term) => mayOccur(term, line.folded));
    const parts = this.lines.flatMap((line, index) => (isWanted(line) ? [this.statementsAt(line, index)] : []));
    return {
      fields: parts.flatMap(({ fields }) => fields),
      sentences: parts.flatMap(({ sentences }) => sentences),
      everything: parts.flatMap(({ everything }) => everything),
    };
  }

  /** The first line of the subject's own source, whoever it speaks of. */
  get firstLine(): Quotable | undefined {
    const passage = this.lines.findIndex(({ source }) => source.source.own);
    const [text] = sentencesIn(this.lines[passage]?.source.text ?? '');
    return text ? { passage, quote: text, text, words: tokenize(text), deep: false } : undefined;
  }

  isSubject(term: Term): boolean {
    return fold(term.text) === this.names.name.join(' ');
  }

  /** The labels of the fields that hold this text. */
  labelsOf(value: string): string[] {
    return this.lines.flatMap((line) => (line.value.includes(value) ? (line.label ?? []) : []));
  }

  private lineOf(source: SourcePassage): Line {
    const { text, headings } = source;
    const folded = /^[ -~]*$/.test(text) ? text.toLowerCase() : fold(text);
    const previous = this.lines.at(-1)?.label;
    if (previous !== undefined && previous === headings.at(-1)) {
      return { source, label: previous, value: text, folded: `${fold(previous)} ${folded}` };
    }
    const [opening = '', label] = LABELLED.exec(text) ?? [];
    return label !== undefined && this.isLabel(label)
      ? { source, label: label.replaceAll('*', ''), value: text.slice(opening.length).trim(), folded }
      : { source, label: undefined, value: text, folded };
  }

  /** A colon also follows "Acme has two divisions", and the name that opens a list item. */
  private isLabel(text: string): boolean {
    if (text.includes(' > ')) return true;
    const words = tokenize(text);
    const isSentence = isPronoun(words[0]) || words.slice(1).some(isAuxiliary) || text.includes('. ');
    return words.length <= 8 && !isSentence && topicOf(words, this.names, false).about !== 'subject';
  }

  private statementsAt(line: Line, passage: number): Statements {
    const statements = this.read.get(passage) ?? this.takeApart(line, passage);
    this.read.set(passage, statements);
    return statements;
  }

  private takeApart(line: Line, passage: number): Statements {
    const { source, label, value } = line;
    const quotes = sentencesIn(value);
    const texts = quotes.map(singleSpaced);
    const words = texts.map(tokenize);
    const isProse = mayBeProse(line) || (/\p{L}[.!?]$/u.test(value) && words.flat().length > 12);
    const belongs = this.belongs(source);
    const deep = this.isDeep(line);
    const path = label?.split(' > ').map(tokenize) ?? [];
    const everything = words.map((sentence) => [...path.slice(-1).flat(), ...sentence]);
    if (label !== undefined && !isProse) {
      const text = singleSpaced(value);
      const whole = (text === texts[0] && words[0]) || tokenize(text);
      const field = { passage, quote: source.text, text, words: whole, label, path, deep };
      return { fields: belongs ? [field] : [], sentences: [], everything };
    }

    const sentences: Sentence[] = [];
    let [onSubject, onPeer] = [belongs, false];
    for (const [index, text] of texts.entries()) {
      const sentence = words[index] ?? [];
      const named = topicOf(sentence, this.names, belongs);
      const topic = named.about === 'other' && this.alias && belongs ? topicOf(sentence, this.alias, true) : named;
      if (topic.about !== 'same') {
        onSubject = topic.about === 'subject';
        onPeer = !onSubject && introducesPeer(sentence);
      } else if (topic.to - topic.from > 1 && source.source.own && belongs && !onPeer) {
        // "The company" in a company's own source needs no antecedent.
        onSubject = true;
      }
      if (!onSubject) continue;

      const quote = quotes[index] ?? text;
      sentences.push({ passage, quote, text, words: sentence, topic, own: ownWords(sentence, topic), deep });
    }
    return { fields: [], sentences, everything };
  }

  /** Whether what the passage says of no one in particular is said of the subject. */
  private belongs(passage: SourcePassage): boolean {
    const { source, headings } = passage;
    if (hasColumn(this.name, passage)) return false;
    const named = headings.findLastIndex((heading) => this.name.occursIn(heading));
    const ofOthers = headings.findLastIndex((heading) => headsOthers(tokenize(heading), this.names));
    return ofOthers < 0 ? source.own || named >= 0 : named > ofOthers;
  }

  private isDeep({ source, label }: Line): boolean {
    return source.source.own && this.isLong(source) && (label !== undefined || source.start > OPENING_CHARS);
  }

  private isLong({ source }: SourcePassage): boolean {
    return (this.sourceLengths.get(source.id) ?? 0) > LONG_CHARS;
  }

  /** A short source may call its subject by another name: the one that opens both its first sentence and a later one. */
  private aliasInUse(): Names | undefined {
    const prose = this.lines.filter((line) => line.source.source.own && !this.isLong(line.source) && mayBeProse(line));
    // A page that is headed by its owner's name, or says "we", has shown what it calls its owner.
    const showsOwner = ({ source, value }: Line) =>
      /\b(?:[Ww]e|[Oo]ur)\b/.test(value) || source.headings.some((heading) => this.name.occursIn(heading));
    if (prose.some(showsOwner)) return undefined;
    const openings = prose
      .flatMap(({ value }) => sentencesIn(value))
      .map((sentence) => tokenize(sentence.slice(0, 40)).find(({ plain }) => plain !== 'the'));
    const [first, ...later] = openings;
    if (!first?.capital || isFiller(first) || openings.some((word) => word?.plain === this.names.name[0]))
      return undefined;
    return later.some((word) => word?.text === first.text) ? { ...this.names, name: [first.plain] } : undefined;
  }
}
