import pLimit from 'p-limit';
import { LIMITS, type WorkContext } from '#contract';
import type { Passage } from '#documents';
import { type Judge, RulesJudge, type Subject } from '#judges';
import { askAll, type Finding } from '#research';
import type { SchemaField } from '#schema';
import type { StoredContent } from '../content/content-reader.service.js';
import type { Model } from '../model.js';
import { delimitedRows } from './delimited-rows.js';
import { grows, joined, shareOf, surest } from './join.js';
import { PartJudge, PartTooLongError } from './part-judge.js';
import { intoParts, type PartSize } from './parts.js';
import { documentSubject, type Guidance } from './subject.prompt.js';

/** A list is written out again in the answer, and models drop rows from long ones. */
const LIST_PART: PartSize = { chars: 12_000, passages: 60 };
const VALUE_PART: PartSize = { chars: 48_000, passages: 2_000 };
const PARTS_AT_ONCE = 8;

/** What one part gave for one field. */
interface Share {
  finding: Finding;
  /** The model gave a value, and the checks threw it away. */
  setAside: boolean;
}

/** Answers fields from all of one content. The judge is given a part at a time, and no passage is left out. */
export class FieldReader {
  private readonly inTurn = pLimit(PARTS_AT_ONCE);

  constructor(
    private readonly content: StoredContent,
    private readonly guidance: Guidance,
    private readonly context: WorkContext,
  ) {}

  /** Fills the fields that stand in the content as `Label: value`. */
  byRules(fields: SchemaField[]): Promise<Finding[]> {
    const { source } = this.content;
    const subject = { name: source.title, url: source.url, entityType: 'documents' };
    const passages = source.passages.filter(({ start }) => start < LIMITS.parseRulesChars);
    if (passages.length < source.passages.length) {
      this.warn(
        'incomplete',
        fields,
        `without a model, read from only the first ${LIMITS.parseRulesChars} characters.`,
      );
    }
    return this.ask(fields, { subject, passages }, new RulesJudge());
  }

  /** One finding a field, in order. */
  async byModel(fields: SchemaField[], model: Model): Promise<Finding[]> {
    const { source, text } = this.content;
    const passages = delimitedRows(text) ?? source.passages;
    const listParts = intoParts(passages, text, LIST_PART);
    const lists = fields.filter(({ schema }) => listParts.length === 1 || grows(schema));
    const values = fields.filter((field) => !lists.includes(field));
    const shares = await Promise.all([
      this.readParts(values, intoParts(passages, text, VALUE_PART), model),
      this.readParts(lists, listParts, model),
    ]);
    const sharesOf = ({ name }: SchemaField) => shares.flat().filter(({ finding }) => finding.field === name);
    return fields.flatMap((field) => this.settle(field, sharesOf(field)) ?? []);
  }

  private async readParts(fields: SchemaField[], parts: Passage[][], model: Model): Promise<Share[]> {
    if (fields.length === 0) return [];
    const unread = parts[LIMITS.parseParts]?.[0];
    if (unread) {
      const extent = `only the first ${unread.start} of ${this.content.text.length} characters`;
      this.warn('incomplete', fields, `read from ${extent}. Send the rest in another request.`);
    }
    const isPart = parts.length > 1;
    const reads = parts
      .slice(0, LIMITS.parseParts)
      .map((part) => this.inTurn(() => this.readPart(fields, part, model, isPart)));
    return (await Promise.all(reads)).flat();
  }

  private async readPart(fields: SchemaField[], passages: Passage[], model: Model, isPart: boolean): Promise<Share[]> {
    const judge = new PartJudge(model.client, model.tier);
    const subject = documentSubject(this.content.source, this.guidance, isPart);
    const asked = fields.map((field) =>
      isPart && grows(field.schema) ? { ...field, schema: shareOf(field.schema) } : field,
    );
    try {
      const findings = await this.ask(asked, { subject, passages }, judge);
      return findings.map((finding) => ({
        finding,
        setAside: finding.value === null && judge.claimed.has(finding.field),
      }));
    } catch (error) {
      if (!(error instanceof PartTooLongError)) throw error;
      if (passages.length === 1) throw error.cause;
      const shares: Share[] = [];
      const half = { chars: Infinity, passages: Math.ceil(passages.length / 2) };
      for (const part of intoParts(passages, this.content.text, half)) {
        shares.push(...(await this.readPart(fields, part, model, true)));
      }
      return shares;
    }
  }

  private ask(
    fields: SchemaField[],
    part: { subject: Subject; passages: Passage[] },
    judge: Judge,
  ): Promise<Finding[]> {
    const { id, url, title } = this.content.source;
    const source = { id, url, title, own: true };
    const question = {
      subject: { ...part.subject, isTopic: true },
      fields: fields.map((field) => ({ kind: 'value' as const, ...field })),
      passages: part.passages.map((passage) => ({ ...passage, source })),
    };
    return askAll(question, judge, this.context);
  }

  private settle(field: SchemaField, shares: Share[]): Finding | undefined {
    const found = shares.map(({ finding }) => finding).filter(({ value }) => value !== null);
    const lost = shares.filter(({ setAside }) => setAside);
    if (found.length === 0 || shares.length === 1) return (lost[0] ?? shares[0])?.finding;
    if (grows(field.schema)) {
      const cause = lost[0]?.finding.reasoning;
      if (cause) this.warn('incomplete', [field], `lacks ${lost.length} of ${shares.length} parts. ${cause}`);
      return joined(field, found);
    }
    if (new Set(found.map(({ value }) => JSON.stringify(value))).size > 1) {
      this.warn(
        'conflict',
        [field],
        'parts of the content gave different values. The surest, then the first, is given.',
      );
    }
    return surest(found);
  }

  private warn(type: string, fields: SchemaField[], message: string): void {
    this.context.warn({ type, message: `${fields.map(({ name }) => `"${name}"`).join(', ')}: ${message}` });
  }
}
