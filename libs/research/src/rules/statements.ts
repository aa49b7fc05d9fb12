import type { Question, SourcePassage } from '../judge.js';
import { isAuxiliary, isPronoun } from './grammar.js';
import { sentencesOf } from './sentences.js';
import { mayOccur, type Term } from './terms.js';
import { namesOf, ownWords, topicOf, type Names, type Topic } from './topic.js';
import { fold, wordsOf, type Word } from './words.js';

interface Quotable {
  passage: number;
  quote: string;
  /** A field's value, or the sentence. */
  text: string;
  words: Word[];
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
  /** Far into a long source, where most mentions are made in passing. */
  deep: boolean;
}

export interface Statements {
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

const DEEP_CHARS = 4_000;
const LABELLED = /^(?:[-*+] )?\*{0,2}([^:\n]{1,250}):\*{0,2}\s/;
const PROSE_LABEL = /\b(?:description|summary|about|overview|abstract|bio|biography|text|background)$/i;

/** A question's passages as fields and sentences. A passage is only taken apart once some term may be in it. */
export class Reading {
  private readonly lines: Line[] = [];
  private readonly read = new Map<number, Statements>();
  private readonly names: Names;

  constructor({ subject, passages }: Question) {
    this.names = namesOf(subject.name, subject.entityType);
    for (const passage of passages) this.lines.push(this.lineOf(passage));
  }

  get isEmpty(): boolean {
    return this.lines.length === 0;
  }

  about(terms: Term[]): Statements {
    const parts = this.lines.flatMap((line, index) =>
      terms.some((term) => mayOccur(term, line.folded)) ? [this.statementsAt(line, index)] : [],
    );
    return {
      fields: parts.flatMap(({ fields }) => fields),
      sentences: parts.flatMap(({ sentences }) => sentences),
      everything: parts.flatMap(({ everything }) => everything),
    };
  }

  /** The labels of the fields that hold just this value. */
  labelsOf(value: string): string[] {
    return this.lines.flatMap((line) => (line.value === value ? (line.label ?? []) : []));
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
    const words = wordsOf(text);
    const isSentence = isPronoun(words[0]) || words.slice(1).some(isAuxiliary) || text.includes('. ');
    return words.length <= 8 && !isSentence && topicOf(words, this.names, false).about !== 'subject';
  }

  private statementsAt(line: Line, passage: number): Statements {
    const statements = this.read.get(passage) ?? this.takeApart(line, passage);
    this.read.set(passage, statements);
    return statements;
  }

  private takeApart({ source, label, value }: Line, passage: number): Statements {
    const texts = sentencesOf(value);
    const words = texts.map(wordsOf);
    const isProse =
      label === undefined || PROSE_LABEL.test(label) || (/\p{L}[.!?]$/u.test(value) && words.flat().length > 12);
    const belongs = source.source.own || source.headings.some((heading) => this.namedIn(heading));
    const path = label?.split(' > ').map(wordsOf) ?? [];
    const everything = words.map((sentence) => [...path.slice(-1).flat(), ...sentence]);
    if (!isProse) {
      const field = { passage, quote: source.text, text: value, words: wordsOf(value), label, path };
      return { fields: belongs ? [field] : [], sentences: [], everything };
    }

    const sentences: Sentence[] = [];
    const names = source.source.own && passage === 0 ? this.namesUsedIn(words) : this.names;
    let onSubject = belongs;
    for (const [index, text] of texts.entries()) {
      const sentence = words[index] ?? [];
      const topic = topicOf(sentence, names, belongs);
      if (topic.about !== 'same') onSubject = topic.about === 'subject';
      // "The company" in a company's own source needs no antecedent.
      else if (topic.to - topic.from > 1 && source.source.own) onSubject = true;
      if (!onSubject) continue;
      const deep = source.source.own && source.start > DEEP_CHARS;
      sentences.push({ passage, quote: text, text, words: sentence, topic, own: ownWords(sentence, topic), deep });
    }
    return { fields: [], sentences, everything };
  }

  private namedIn(heading: string): boolean {
    const plain = wordsOf(heading).map((word) => word.plain);
    return ` ${plain.join(' ')} `.includes(` ${this.names.name.join(' ')} `);
  }

  /** A source may call its subject by another name: the one that opens both its first sentence and a later one. */
  private namesUsedIn([first = [], ...later]: Word[][]): Names {
    const opening = first.find((word) => word.plain !== 'the');
    if (!opening || isPronoun(opening) || topicOf(first, this.names, true).about === 'subject') return this.names;
    const repeated = later.some((words) => words.find((word) => word.plain !== 'the')?.text === opening.text);
    const named = later.some((words) => topicOf(words, this.names, true).about === 'subject');
    return repeated && !named ? { ...this.names, name: [opening.plain] } : this.names;
  }
}
