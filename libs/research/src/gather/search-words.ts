import { ENGLISH, keywordsOf, languageOf, termsOf } from '#evidence';
import type { Brief, Field, QueryGroup, Subject } from '#judges';

/** Gives the words for the brief's conditions in one language. */
export type Translate = (brief: Brief, language: string) => Promise<QueryGroup[]>;

const MOST_LANGUAGES = 4;

/** Those of these languages that the brief is not written in. */
export function foreignTo({ objective, conditions }: Brief, languages: (string | null)[]): string[] {
  const known = [...new Set(languages)].filter((language) => language !== null);
  if (known.length === 0) return [];
  const own = languageOf([objective, ...conditions.map(({ description }) => description)].join(' ')) ?? ENGLISH;
  return known.filter((language) => language !== own).slice(0, MOST_LANGUAGES);
}

/** The words that may find each field's evidence, in the question's language and in those of the sources. */
export class SearchWords {
  private readonly wordings = new Map<string, string[]>();
  private readonly translated = new Map<string, Promise<void>>();

  constructor(
    private readonly subject: Subject,
    private readonly fields: Field[],
    plan: QueryGroup[],
    private readonly translate?: Translate,
  ) {
    for (const { name, description } of fields) this.wordings.set(name, [name.replace(/_check$/, ''), description]);
    this.addAll(plan);
  }

  add(field: string, ...wordings: string[]): void {
    this.wordings.get(field)?.push(...wordings);
  }

  /** Says whether there were languages that it had no words in. */
  async learn(languages: (string | null)[]): Promise<boolean> {
    const { translate, subject, fields } = this;
    if (!translate) return false;
    const brief = {
      objective: subject.objective ?? subject.request ?? '',
      entityType: subject.entityType,
      conditions: fields.map(({ name, description }) => ({ name, description })),
    };
    const before = this.translated.size;
    const learning = foreignTo(brief, languages).map((language) => {
      const words = this.translated.get(language) ?? translate(brief, language).then((plan) => this.addAll(plan));
      this.translated.set(language, words);
      return words;
    });
    await Promise.all(learning);
    return this.translated.size > before;
  }

  textFor(fields: Field[]): string {
    return fields.flatMap(({ name }) => this.wordings.get(name) ?? []).join(' ');
  }

  /** One list of words a field, and one for the request, which holds the question if the only field is "answer". */
  needsOf(fields: Field[]): string[][] {
    const { name, entityType, request = '' } = this.subject;
    // "Company must..." opens most conditions, and would draw in every passage that says "company".
    const idle = new Set(termsOf(`${entityType} ${name}`));
    const texts = [...fields.map((field) => this.textFor([field])), request];
    return texts.map((text) => [...new Set(keywordsOf(text))].filter((word) => !idle.has(termsOf(word)[0] ?? '')));
  }

  private addAll(plan: QueryGroup[]): void {
    for (const { condition, queries } of plan) this.add(condition, ...queries);
  }
}
