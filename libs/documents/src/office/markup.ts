// The HTML that office documents are turned into, so that the rules of the HTML reader hold for them too.

import { escapeHtml } from '../html/escape-html.js';

/** How a run of text is set. What is left out is inherited. */
export interface Look {
  isHidden?: boolean;
  isStruck?: boolean;
  isBold?: boolean;
  shift?: 'sup' | 'sub' | 'none';
  isTiny?: boolean;
  isWhite?: boolean;
  /** It has a colour or a picture behind it. */
  hasBackdrop?: boolean;
}

export interface TableCell {
  html: string;
  isHeader: boolean;
  columns: number;
  rows: number;
}

/** Type of fewer points than this cannot be read. */
export const SMALLEST_POINTS = 1.5;
export const UNREAD_OBJECTS = 'charts and embedded objects are not read. Put their facts in the text or in a table.';

const PAGE_NUMBER = /^(?:page|seite|p\.|of|von|[\d\s/|–-])*$/i;
const TAB_BETWEEN_DIGITS = /(?<=\d(?:<\/b>)?)\t+(?=(?:<b>)?\d)/g;

export function isSeen({ isHidden, isStruck, isTiny, isWhite, hasBackdrop }: Look): boolean {
  return !isHidden && !isStruck && !isTiny && !(isWhite && !hasBackdrop);
}

/** Unseen text leaves a deletion, by which a heading that held it still ends the section before it. */
export function styled(text: string, look: Look): string {
  if (!text) return '';
  if (!isSeen(look)) return '<del></del>';
  const html = escapeHtml(text).replaceAll('\n', '<br>');
  const shifted = look.shift && look.shift !== 'none' ? `<${look.shift}>${html}</${look.shift}>` : html;
  return look.isBold ? `<b>${shifted}</b>` : shifted;
}

export function linked(html: string, address: string | undefined): string {
  return address && hasText(html) ? `<a href="${escapeHtml(address)}">${html}</a>` : html;
}

export function noteMark(number: number): string {
  return `<sup role="doc-noteref">${number}</sup>`;
}

export function hasText(html: string): boolean {
  return withoutTags(html).trim() !== '';
}

export function table(rows: TableCell[][]): string {
  const cell = ({ html, isHeader, columns, rows }: TableCell) => {
    const tag = isHeader ? 'th' : 'td';
    // A header that is not marked shows by its bold type, which must be directly in the cell.
    const content = html.replace(/^<p>((?:(?!<p>).){0,500})<\/p>$/, '$1');
    return `<${tag} colspan="${columns}" rowspan="${rows}">${content}</${tag}>`;
  };
  return `<table>${rows.map((cells) => `<tr>${cells.map(cell).join('')}</tr>`).join('')}</table>`;
}

/** A slide stands by itself, so one with no title is not under the title of the last. */
export function slide(title: string, body: string, notes: string): string {
  const spoken = hasText(notes) ? `<p>Speaker notes:</p>${notes}` : '';
  return `<main>${hasText(title) ? `<h2>${title}</h2>` : ''}${body}${spoken}</main>`;
}

/** What the headers and footers of pages say, once, and under no heading. */
export function margins(blocks: string[]): string {
  const paragraphs = new Set(blocks.flatMap((html) => html.split(/(?<=<\/p>)/)));
  return `<footer>${[...paragraphs].filter((html) => !PAGE_NUMBER.test(withoutTags(html))).join('')}</footer>`;
}

/** Programs split a run wherever it was edited, even inside a word or a raised number. */
export function joinRuns(html: string): string {
  return html
    .replaceAll('</b><b>', '')
    .replace(/<\/(su[bp])><\1>|<\/a><a href="([^"]*)">(?<=<a href="\2">(?:(?!<a ).){0,2000}<\/a><a href="\2">)/g, '')
    .replace(TAB_BETWEEN_DIGITS, ' — ');
}

function withoutTags(html: string): string {
  return html.replace(/<[^<>]*>/g, '');
}
