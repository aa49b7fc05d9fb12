import { hasColumn, isInOwnColumn } from './columns.js';
import { languageOf } from './language.js';
import { NameForms } from './name-forms.js';
import { Name } from './naming.js';
import { carriesOn, opensClause, refersBack, subjectName, type Usage } from './openings.js';
import { type QuoteSpan, sentencesOf, type Span } from './sentences.js';
import type { SourcePassage } from './source-passage.js';
import { fold, wordsOf } from './words.js';

/** Whom some words are about: the entity, plainly someone else, or it cannot be told. */
export type About = 'entity' | 'doubtful' | 'other';

/** A heading with one of these stands over other entities than the one it names. */
const OF_OTHERS =
  /\b(?:alternatives?|competitors?|rivals?|vs|versus|similar|like|customers|clients|partners|suppliers|investors|directory|companies|firms|subsidiaries)\b/g;
const MOST_STEPS_BACK = 12;

/** Whether a title, or a path of headings, gives what is under it to the entity. */
export function heads(forms: NameForms, headings: string[]): boolean {
  return headings.some((heading) => forms.in(heading) === 'full') && !isOfOthers(forms, headings);
}

/** What stands above the entity's own heading does not count. */
function isOfOthers(forms: NameForms, headings: string[]): boolean {
  if (!headings.some((heading) => heading.toLowerCase().match(OF_OTHERS))) return false;
  const last = headings.findLastIndex((heading) => forms.in(heading) === 'full');
  return (headings.slice(Math.max(last, 0)).join(' ').toLowerCase().match(OF_OTHERS) ?? []).some(
    (word) => !forms.hasWord(word),
  );
}

/** The commonest case, which needs no reading of the rest: sentences of the entity's own source that each name it. */
export function isPlainlyAbout(name: string, passage: SourcePassage, span: QuoteSpan): boolean {
  if (!passage.source.own) return false;
  const forms = new NameForms([name]);
  if (isOfOthers(forms, passage.headings) || hasColumn(new Name(name), passage)) return false;
  return sentencesOf(passage.text).every(
    ({ start, end }) => start >= span.end || end <= span.start || forms.in(passage.text.slice(start, end)) === 'full',
  );
}

/** Tells whom the sentences of one source are about, from the passages of it that the judge was shown. */
export class Attribution {
  private readonly forms: NameForms;
  private readonly name: Name;
  private readonly usage: Usage;
  /** A short form is surely the entity only where the text also gives the whole name. */
  private readonly isIntroduced: boolean;

  /** `asked` is the wording of the question, whose words are no names. */
  constructor(
    names: [string, ...string[]],
    private readonly passages: SourcePassage[],
    asked: string,
  ) {
    const texts = passages.map(({ text }) => text);
    const text = texts.join('\n');
    const language = languageOf(text);
    this.name = new Name(names[0]);
    this.forms = new NameForms(names, language);
    const naming = texts.filter((one) => this.forms.in(one) === 'full');
    for (const one of naming) this.forms.learnFrom(one);
    this.isIntroduced = naming.length > 0 || passages.some((passage) => this.isItsSection(passage));
    const matching = (pattern: RegExp, within: string) => new Set(within.match(pattern)?.map(fold));
    this.usage = {
      language,
      small: matching(/(?<![\p{L}./@-])\p{Ll}+(?![\p{L}@]|\.\p{L})/gu, text),
      asked: new Set(wordsOf(asked)),
      capitalised: matching(/(?<=[\p{Ll},] )\p{Lu}\p{L}*/gu, text),
    };
  }

  /** The least sure of the span's sentences. `related` holds names that the answer is expected to speak of. */
  of(passage: SourcePassage, span: QuoteSpan, related = ''): About {
    const quoted = span.quoted ?? span;
    if (hasColumn(this.name, passage)) {
      if (isInOwnColumn(this.name, passage, quoted)) return 'entity';
      return passage.source.own ? 'doubtful' : 'other';
    }
    if (this.isClauseOfOther(passage, span, quoted, related)) return 'other';
    const sentences = sentencesOf(passage.text).filter(({ start, end }) => start < span.end && end > span.start);
    const found = sentences.map(
      (sentence) => this.byName(passage, sentence) ?? this.byPlace(passage, sentence, related),
    );
    return found.includes('other') ? 'other' : found.includes('doubtful') ? 'doubtful' : 'entity';
  }

  /** The entity's entry in the list or table that this passage introduces. */
  entryUnder({ start }: SourcePassage): SourcePassage | undefined {
    return this.passages.find((passage) => passage.lead === start && this.names(passage.text));
  }

  /** "Bolt has SOC 2", or just "has SOC 2", out of "Acme makes anvils, while Bolt has SOC 2". */
  private isClauseOfOther(passage: SourcePassage, sentences: Span, quoted: Span, related: string): boolean {
    if (quoted.start <= sentences.start || passage.kind !== 'paragraph') return false;
    if (this.isHome(passage) || this.isTitled(passage)) return false;
    const { text } = passage;
    // The quote may open with the name, or just after it.
    const before = this.forms.namesIn(text.slice(0, quoted.start)).find(({ end }) => end >= quoted.start - 1);
    return [quoted.start, ...(before && before.start > sentences.start ? [before.start] : [])].some((start) => {
      const clause = text.slice(start, quoted.end);
      const [subject] = this.forms.namesIn(clause);
      if (subject?.start !== 0 || this.names(clause) || refersBack(clause)) return false;
      return opensClause(text.slice(0, start), clause.slice(subject.end)) && !new Name(subject.text).occursIn(related);
    });
  }

  /** Null for a sentence that does not name the entity. */
  private byName(passage: SourcePassage, { start, end }: Span): About | null {
    const sentence = passage.text.slice(start, end);
    const naming = this.forms.in(sentence);
    if (!naming || passage.source.own) return naming && 'entity';
    if (!this.opensWithOther(sentence))
      return naming === 'full' || (naming === 'short' && this.isIntroduced) ? 'entity' : 'doubtful';
    // "Bolt is based in Oslo" is not about the University of Oslo, nor "Bolt hit its target" about Target.
    if (naming === 'maybe' || this.isOrdinaryWordIn(sentence)) return null;
    // "Bolt bought Acme" is about both, and "Unlike Acme, Bolt passed" may not be.
    const clause = sentence.slice(sentence.indexOf(this.otherSubject(sentence) ?? ''));
    return this.forms.in(clause) === 'full' ? 'entity' : 'doubtful';
  }

  private isOrdinaryWordIn(sentence: string): boolean {
    const { written } = this.name;
    const afterArticle = ['the', 'its', 'a', 'an', 'their'].some((word) =>
      sentence.includes(` ${word} ${written.toLowerCase()}`),
    );
    return afterArticle && !sentence.includes(written);
  }

  /** For a sentence that does not name the entity, its subject and where it stands must tell. */
  private byPlace(passage: SourcePassage, span: Span, related: string): About {
    if (this.entryUnder(passage)) return 'entity';
    const { own } = passage.source;
    const sentence = passage.text.slice(span.start, span.end);
    const isHome = this.isHome(passage);
    const other = this.otherSubject(sentence);
    if (!other) return isHome ? 'entity' : this.byAntecedent(passage, span);
    // A bare name in the entity's list of investors says something of the entity.
    const isListed = own || passage.headings.some((heading) => this.forms.in(heading) === 'full');
    if (isListed && passage.kind === 'item' && sentence.length <= other.length + 3) return 'doubtful';

    // "Jane Doe is the chief executive" is about someone else, and is the answer all the same.
    const isRelated = new Name(other).occursIn(related);
    const isExpected = isRelated || refersBack(sentence);
    if (isHome) return isExpected || passage.kind === 'row' ? 'entity' : 'doubtful';
    const { title } = passage.source;
    const isTitled = heads(this.forms, [title]) && !new Name(other).occursIn(title);
    if (isTitled && !isOfOthers(this.forms, passage.headings)) return 'doubtful';
    const before = this.before(passage, span);
    // A pronoun goes back no further than the last sentence with a subject of its own.
    const reach = isRelated ? before : before.slice(0, before.findIndex((one) => !carriesOn(one)) + 1);
    return isExpected && (own || reach.some((one) => this.names(one))) ? 'doubtful' : 'other';
  }

  /** For a sentence that names no subject of its own. */
  private byAntecedent(passage: SourcePassage, span: Span): About {
    if (passage.source.own) return 'doubtful';
    if (this.isEntryOfOther(passage)) return 'other';
    let isChain = true;
    let isPronoun = true;
    let sentence = passage.text.slice(span.start, span.end);
    for (const earlier of this.before(passage, span)) {
      isChain &&= carriesOn(sentence) !== null;
      isPronoun &&= carriesOn(sentence) === 'pronoun';
      const hasOtherSubject = this.otherSubject(earlier) !== null;
      if (this.names(earlier)) return isChain && !this.opensWithOther(earlier) ? 'entity' : 'doubtful';
      if (hasOtherSubject) return isPronoun && !this.isTitled(passage) && !refersBack(earlier) ? 'other' : 'doubtful';
      sentence = earlier;
    }
    return 'doubtful';
  }

  /** The sentences that lead up to this one without a gap or a heading, the nearest first. */
  private before(passage: SourcePassage, { start }: Span): string[] {
    const sentences: string[] = [];
    let end = start;
    for (let place = this.passages.indexOf(passage); sentences.length < MOST_STEPS_BACK; place--) {
      const [current, earlier] = [this.passages[place], this.passages[place - 1]];
      if (!current) break;
      const spans = sentencesOf(current.text).filter((sentence) => sentence.start < end);
      sentences.push(...spans.map((span) => current.text.slice(span.start, span.end)).reverse());
      if (!earlier || current.start - earlier.end > 4) break;
      end = Infinity;
    }
    return sentences.slice(0, MOST_STEPS_BACK);
  }

  private otherSubject(sentence: string): string | null {
    return subjectName(sentence, this.forms.namesIn(sentence), this.usage);
  }

  private opensWithOther(sentence: string): boolean {
    const subject = this.otherSubject(sentence);
    return subject !== null && !this.names(subject);
  }

  private names(text: string): boolean {
    return this.forms.in(text) !== null;
  }

  private isTitled({ source }: SourcePassage): boolean {
    return heads(this.forms, [source.title]);
  }

  /** The passage is in the entity's own document, section or entry. */
  private isHome(passage: SourcePassage): boolean {
    const isItsOwn = passage.source.own ? !isOfOthers(this.forms, passage.headings) : this.isItsSection(passage);
    return isItsOwn || this.isItsEntry(passage);
  }

  private isItsSection({ headings }: SourcePassage): boolean {
    return heads(this.forms, headings);
  }

  /** After its name, an entry goes on in fragments ("Acme. Makes anvils.") and in the items under it. */
  private isItsEntry(passage: SourcePassage): boolean {
    if (passage.kind !== 'item' && passage.kind !== 'row' && passage.lead === undefined) return false;
    const lead = this.passages.find(({ start }) => start === passage.lead);
    if (lead && lead.kind !== 'paragraph' && this.isItsEntry(lead)) return true;
    // "Acme has offices in:"
    if (lead?.text.endsWith(':') && this.introducesItsOwn(lead.text.slice(sentencesOf(lead.text).at(-1)?.start)))
      return true;
    const opening = passage.text.slice(0, sentencesOf(passage.text)[0]?.end);
    return this.forms.in(opening) === 'full';
  }

  private introducesItsOwn(introduction: string): boolean {
    const [first] = this.forms.namesIn(introduction);
    return first?.start === 0 && this.names(first.text) && heads(this.forms, [introduction]);
  }

  /** Where the entity has an entry or a section of its own, its neighbours are others'. */
  private isEntryOfOther({ kind, lead, headings, text }: SourcePassage): boolean {
    if (this.names(text)) return false;
    const isEntry = kind === 'item' || kind === 'row';
    if (isEntry && this.otherSubject(text.slice(0, sentencesOf(text)[0]?.end))) return true;
    return this.passages.some((ours) => {
      const depth = ours.headings.findIndex((heading) => this.forms.in(heading) === 'full');
      if (depth > 0 || (depth === 0 && headings.length > 0))
        return depth < headings.length && headings[depth] !== ours.headings[depth];
      return isEntry && ours.kind === kind && ours.lead === lead && this.isItsEntry(ours);
    });
  }
}
