import { clip } from '#contract';
import type { FileReport } from '../file-report.js';
import type { Sheet } from '../tables/sheet.js';
import { readNumberStyles } from './number-styles.js';
import { readWorksheet } from './read-worksheet.js';
import { readSharedStrings } from './strings.js';
import { relationshipId, WorkbookPackage } from './workbook-package.js';

interface Tab {
  name: string;
  path: string;
  isHidden: boolean;
}

/** The visible sheets of an XLSX file, or the one that is `asked` for. */
export async function readWorkbook(bytes: Buffer, report: FileReport, asked: string | undefined): Promise<Sheet[]> {
  const workbook = await WorkbookPackage.open(bytes, report);
  const path = await mainPart(workbook, report);
  const related = await workbook.relationshipsOf(path);
  const partOf = (kind: string) => [...related.values()].find(({ type }) => type === kind)?.target;

  const tabs: Tab[] = [];
  let countsFrom1904 = false;
  await workbook.read(path, {
    open(element, attributes) {
      const { name = '', state = 'visible', date1904 } = attributes;
      if (element === 'workbookPr') countsFrom1904 ||= date1904 === '1' || date1904 === 'true';
      const part = element === 'sheet' ? related.get(relationshipId(attributes)) : undefined;
      if (part?.type !== 'worksheet') return;
      tabs.push({ name: report.storable(clip(name, 100)), path: part.target, isHidden: state !== 'visible' });
    },
  });
  if (tabs.length === 0) throw report.refusal('this Office file has no worksheets. Save its table as .xlsx or CSV.');

  const chosen = choose(tabs, asked, report);
  const lookups = {
    strings: await readSharedStrings(workbook, partOf('sharedStrings')),
    styles: await readNumberStyles(workbook, partOf('styles'), countsFrom1904),
  };
  const sheets: Sheet[] = [];
  for (const { name, path } of chosen) {
    sheets.push(await readWorksheet(workbook, { path, name: tabs.length > 1 ? name : undefined }, lookups, report));
  }
  return sheets;
}

async function mainPart(workbook: WorkbookPackage, report: FileReport): Promise<string> {
  const parts = [...(await workbook.relationshipsOf('')).values()];
  const path = parts.find(({ type }) => type === 'officeDocument')?.target;
  if (path?.endsWith('.xml')) return path;
  const kind = path
    ? 'an .xlsb workbook'
    : workbook.has('content.xml')
      ? 'an OpenDocument (.ods) file'
      : 'a ZIP archive';
  throw report.refusal(`this is ${kind}, which cannot be read. Save its table as .xlsx or CSV.`);
}

function choose(tabs: Tab[], asked: string | undefined, report: FileReport): Tab[] {
  const names = (some: Tab[]) => clip(some.map(({ name }) => `"${name}"`).join(', '), 1_000);
  if (asked !== undefined) {
    const tab = tabs.find(({ name }) => name.trim().toLowerCase() === asked.trim().toLowerCase());
    if (tab) return [tab];
    throw report.refusal(`no sheet is called "${clip(asked, 60)}". Give sheet one of ${names(tabs)}.`);
  }
  const hidden = tabs.filter(({ isHidden }) => isHidden);
  if (hidden.length > 0)
    report.warn(`hidden sheets were left out: ${names(hidden)}. To read one, give its name as sheet.`);
  return tabs.filter(({ isHidden }) => !isHidden);
}
