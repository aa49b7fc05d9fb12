import {
  type Candidate,
  clip,
  type Enrichment,
  type FieldBasis,
  type FindAllSchema,
  type Json,
  LIMITS,
} from '#contract';
import { readOutputSchema } from '#schema';

export type Cell = string | number | boolean | null;

export interface Column<Row = Candidate> {
  name: string;
  value: (row: Row) => Json | undefined;
}

export interface ExportSchema extends Pick<FindAllSchema, 'match_conditions'> {
  enrichments: Pick<Enrichment, 'output_schema'>[];
}

const own = (name: keyof Omit<Candidate, 'output' | 'basis'>): Column => ({ name, value: (row) => row[name] });

export function columnsOf<Row extends Candidate>(schema: ExportSchema, leading: Column<Row>[]): Column<Row>[] {
  const first = [own('name'), own('url'), own('description'), own('match_status')];
  const last = [own('discard_reason'), own('candidate_id')];
  const enriched = schema.enrichments.flatMap(({ output_schema }) => readOutputSchema(output_schema.json_schema, []));
  const fields = [
    ...schema.match_conditions.map(({ name }) => [valueOf(name), verdictOf(name), ...evidenceOf(name)]),
    ...enriched.map(({ name }) => [valueOf(name), ...evidenceOf(name)]),
  ];

  // `name` and `url` choose first, since they are what makes an export readable as a list.
  const names = distinctNames<Row>([
    ...first,
    ...last,
    ...leading,
    ...fields.flatMap((columns) => columns.slice(0, 1)),
    ...fields.flatMap((columns) => columns.slice(1)),
  ]);
  return [...leading, ...first, ...fields.flat(), ...last].map((column) => ({
    ...column,
    name: names.get(column) ?? column.name,
  }));
}

export function toCell(value: Json | undefined = null): Cell {
  if (value === null || typeof value === 'number' || typeof value === 'boolean') return value;
  const text = typeof value === 'string' ? value : asText(value);
  return text.length > LIMITS.exportCellChars ? `${clip(text, LIMITS.exportCellChars - 1)}…` : text;
}

function asText(value: Json): string {
  const isFlatList = Array.isArray(value) && value.every((item) => typeof item !== 'object');
  return isFlatList ? value.join('\n') : JSON.stringify(value);
}

function valueOf(field: string): Column {
  return { name: field, value: ({ output }) => output?.[field]?.value };
}

function verdictOf(field: string): Column {
  return {
    name: `${field}_verdict`,
    value: ({ output }) => (output?.[field]?.type === 'match_condition' ? output[field].verdict : null),
  };
}

function evidenceOf(field: string): Column[] {
  const column = (suffix: string, read: (basis: FieldBasis) => Json): Column => ({
    name: `${field}_${suffix}`,
    value: ({ basis }) => {
      const entry = basis?.find((other) => other.field === field);
      return entry && read(entry);
    },
  });
  return [
    column('confidence', ({ confidence }) => confidence),
    column('quotes', ({ citations }) => citations.flatMap(({ excerpts }) => excerpts)),
    column('sources', ({ citations }) => citations.map(({ url }) => url)),
    column('reasoning', ({ reasoning }) => reasoning),
  ];
}

/** Spreadsheet programs and databases ignore case in column names. A number never takes a name that a column asks for. */
function distinctNames<Row>(columns: Column<Row>[]): Map<Column<Row>, string> {
  const plain = (name: string) => name.trim().toLowerCase();
  const asked = new Set(columns.map(({ name }) => plain(name)));
  const taken = new Set<string>();
  return new Map(
    columns.map((column) => {
      let { name } = column;
      for (let use = 2; taken.has(plain(name)) || (use > 2 && asked.has(plain(name))); use++) {
        name = `${column.name}_${use}`;
      }
      taken.add(plain(name));
      return [column, name];
    }),
  );
}
