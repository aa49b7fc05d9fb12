import { parse as parseYaml } from 'yaml';
import { clip, type Json, type JsonObject, LIMITS } from '#contract';
import { splitBlocks } from './blocks.js';
import type { ReadDocument } from './document.js';
import type { FileReport } from './file-report.js';
import { isRecord, RecordFields } from './record-fields.js';
import { oneLine, recordText } from './record-text.js';

const FRONT_MATTER = /^---[ \t]*\n(?!\n)([^]{0,20000}?)\n(?:---|\.\.\.)[ \t]*(?:\n|$)/;

interface Prose {
  title: string;
  url: string | null;
  text: string;
}

export function readText(text: string, report: FileReport): ReadDocument[] {
  return asProse({ title: '', url: null, text: text.trim() }, report);
}

export function readMarkdown(source: string, report: FileReport): ReadDocument[] {
  return asProse(markdownParts(source, report), report);
}

export function asProse({ title, url, text }: Prose, report: FileReport): ReadDocument[] {
  return [{ kind: 'prose', name: nameOf(title) || nameOf(report.stem), url, text: withinLimit(text, report) }];
}

export function markdownParts(source: string, report: FileReport): Prose {
  const { fields, body } = splitFrontMatter(source.trim(), report);
  const known = new RecordFields(fields);
  const title = typeof fields.title === 'string' && fields.title.trim() ? fields.title : known.name()?.value;
  const url = known.url()?.value;
  return {
    title: report.storable(title ?? firstHeading(body)),
    url: url ? report.storable(url) : null,
    text: report.storable([recordText(fields), body].filter(Boolean).join('\n\n')),
  };
}

function splitFrontMatter(text: string, report: FileReport): { fields: JsonObject; body: string } {
  const match = FRONT_MATTER.exec(text);
  if (!match) return { fields: {}, body: text };
  try {
    // The failsafe schema keeps dates and long numbers as written. Aliases could form a loop.
    const fields = parseYaml(match[1] ?? '', {
      schema: 'failsafe',
      maxAliasCount: 0,
      logLevel: 'error',
      resolveKnownTags: false,
    }) as Json;
    if (isRecord(fields)) return { fields, body: text.slice(match[0].length).trim() };
  } catch {
    report.warn(
      'the front matter is not plain YAML, so it was kept as text. Quote values that hold a colon.',
      'line 2',
    );
  }
  return { fields: {}, body: text };
}

function firstHeading(markdown: string): string {
  const title = splitBlocks(markdown).find(({ kind, title }) => kind === 'heading' && title)?.title ?? '';
  return clip(title, LIMITS.nameChars)
    .replace(/!?\[([^[\]]*)\]\([^()]*\)/g, '$1')
    .replace(/\*\*|`/g, '');
}

function nameOf(title: string): string {
  return clip(oneLine(title), LIMITS.nameChars);
}

function withinLimit(text: string, report: FileReport): string {
  if (!text) throw report.refusal('the file has no text. Add some, or leave the file out.');
  if (text.length <= LIMITS.documentChars) return text;
  throw report.refusal(
    `longer than ${LIMITS.documentChars.toLocaleString('en')} characters. Split it into several files.`,
  );
}
