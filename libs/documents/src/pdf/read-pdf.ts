import { LIMITS, toStorable } from '#contract';
import type { FileReport } from '../file-report.js';
import { MAX_LINKS, webUrl } from '../links.js';
import { writeOutline } from '../outline.js';
import type { Page, PageLink } from '../page.js';
import { oneLine } from '../record-text.js';
import { withBufferCap } from './buffer-cap.js';
import { type LinkArea, placeLink, type Run, toFragments } from './fragments.js';
import { toParagraphs } from './paragraphs.js';
import { openPdf, type Pdf, type PdfPage, type Viewport } from './pdfjs.js';
import { inReadingOrder } from './reading-order.js';
import { type Sheet, withoutRunningLines } from './running-lines.js';

const DAMAGED = 'this is a damaged PDF. Export or download it again.';
/** Programs fill in the title with a file name or a placeholder. */
const NO_TITLE = /^$|^untitled|^microsoft \w+ - |\.(?:docx?|pdf|indd|dvi|tex|pptx?|xlsx?)$/i;

/** Some servers put blank lines or a byte-order mark first. */
export function isPdf(bytes: Uint8Array): boolean {
  return /^[\s\0\xef\xbb\xbf]*%PDF-/.test(Buffer.from(bytes.subarray(0, 1_024)).toString('latin1'));
}

export function readPdf(bytes: Uint8Array, report: FileReport): Promise<Page> {
  const tooBig = `a part of the PDF unpacks to more than ${LIMITS.pdfStreamBytes / 2 ** 20} MiB. Export it again, or save its text.`;
  return withBufferCap(
    LIMITS.pdfStreamBytes,
    () => report.refusal(tooBig),
    () => readWhole(bytes, report),
  );
}

async function readWhole(bytes: Uint8Array, report: FileReport): Promise<Page> {
  const pdf = await openPdf(bytes);
  if (pdf === 'encrypted') throw report.refusal('the PDF is encrypted. Save a copy without the password.');
  if (pdf === 'damaged')
    throw report.refusal(isPdf(bytes) ? DAMAGED : 'this is not a PDF. Give it the extension of its format.');
  try {
    const { sheets, unplaced } = await readSheets(pdf, report);
    const lines = toParagraphs(withoutRunningLines(sheets).flatMap((fragments) => inReadingOrder(fragments)));
    const { text, anchors } = writeOutline(lines);
    const stated = await statedTitle(pdf);
    const title = NO_TITLE.test(stated)
      ? (lines.slice(0, 5).find(({ kind }) => kind === 'heading')?.text ?? '')
      : stated;
    return { title, text, links: [...anchors, ...unplaced], next: null, canonical: null, redirect: null };
  } finally {
    await pdf.destroy();
  }
}

async function readSheets(pdf: Pdf, report: FileReport): Promise<{ sheets: Sheet[]; unplaced: PageLink[] }> {
  if (pdf.numPages > LIMITS.pdfPages) {
    report.warn(`only the first ${LIMITS.pdfPages} of ${pdf.numPages} pages were read. Split it into several files.`);
  }
  const sheets: Sheet[] = [];
  const unplaced: PageLink[] = [];
  let links = 0;
  for (let number = 1; number <= Math.min(pdf.numPages, LIMITS.pdfPages); number++) {
    try {
      const page = await pdf.getPage(number);
      const view = page.getViewport({ scale: 1 });
      const fragments = toFragments(await runsOn(page, view));
      for (const area of (await linksOn(page, view)).slice(0, MAX_LINKS - links)) {
        links++;
        if (!placeLink(fragments, area)) unplaced.push({ url: area.url, text: '', start: null });
      }
      if (fragments.length === 0) report.warn('no text was found. If it is a scan, run OCR on it.', `page ${number}`);
      sheets.push({ height: view.height, fragments });
      page.cleanup();
    } catch {
      report.warn('damaged, so skipped.', `page ${number}`);
    }
  }
  if (sheets.length === 0) throw report.refusal(DAMAGED);
  if (sheets.every(({ fragments }) => fragments.length === 0)) {
    throw report.refusal('the PDF has no text that can be read. If it is a scan, run OCR on it first.');
  }
  return { sheets, unplaced };
}

async function runsOn(page: PdfPage, view: Viewport): Promise<Run[]> {
  const { items } = await page.getTextContent();
  return items.map((item) => {
    const [, , skew = 0, scale = 0, x = 0, y = 0] = item.transform;
    const [left, top] = view.convertToViewportPoint(x, y);
    const text = toStorable(item.str)
      // Word draws its bullets with private characters of the Symbol font.
      .replace(/^[\uf0b7\uf0a7]/, '•')
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .replace(/(?: ?\.){5,}/g, ' …');
    return { text, left, right: left + item.width, y: top, size: Math.hypot(skew, scale) || 1 };
  });
}

async function linksOn(page: PdfPage, view: Viewport): Promise<LinkArea[]> {
  const annotations = await page.getAnnotations().catch(() => []);
  return annotations.flatMap(({ url: address, rect: [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = [] }) => {
    const url = webUrl(address);
    const [[a, b], [c, d]] = [view.convertToViewportPoint(x1, y1), view.convertToViewportPoint(x2, y2)];
    return url ? { url, left: Math.min(a, c), right: Math.max(a, c), top: Math.min(b, d), bottom: Math.max(b, d) } : [];
  });
}

async function statedTitle(pdf: Pdf): Promise<string> {
  const metadata = await pdf.getMetadata().catch(() => null);
  const title = metadata?.info.Title;
  return typeof title === 'string' ? oneLine(toStorable(title)) : '';
}
