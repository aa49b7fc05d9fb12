import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';

const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

interface SheetSpec {
  name?: string;
  state?: string;
  /** A cell is text, a number, or `{ xml }` with all that follows `<c r="A1"`. */
  rows: (string | number | null | { xml: string })[][];
  /** Addresses by cell. */
  links?: Record<string, string>;
  merged?: string;
}

export function zipOf(parts: Record<string, string>): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [path, text] of Object.entries(parts)) zip.addBuffer(Buffer.from(text), path);
  zip.end();
  return buffer(zip.outputStream);
}

/** An XLSX file laid out as Excel does it, with shared strings. Style N has the Nth of `formats`, from 1. */
export function workbookOf(
  sheets: SheetSpec[],
  { formats = [], date1904 = false }: { formats?: (string | number)[]; date1904?: boolean } = {},
): Promise<Buffer> {
  const strings: string[] = [];
  const cellXml = (cell: SheetSpec['rows'][0][0], address: string) => {
    if (cell === null) return '';
    if (typeof cell === 'object') return `<c r="${address}"${cell.xml}</c>`;
    if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`;
    return `<c r="${address}" t="s"><v>${strings.push(`<si><t>${cell.replaceAll('&', '&amp;')}</t></si>`) - 1}</v></c>`;
  };
  const sheetParts = sheets.flatMap(({ rows, links = {}, merged }, index) => {
    const data = rows.map((cells, row) => {
      const xml = cells.map((cell, column) => cellXml(cell, `${String.fromCharCode(65 + column)}${row + 1}`));
      return `<row r="${row + 1}">${xml.join('')}</row>`;
    });
    const after = [
      merged ? `<mergeCells><mergeCell ref="${merged}"/></mergeCells>` : '',
      `<hyperlinks>${Object.keys(links).map((ref, id) => `<hyperlink ref="${ref}" r:id="r${id}"/>`)}</hyperlinks>`,
    ];
    return [
      [
        `xl/worksheets/s${index}.xml`,
        `<worksheet><sheetData>${data.join('')}</sheetData>${after.join('')}</worksheet>`,
      ],
      [`xl/worksheets/_rels/s${index}.xml.rels`, related(Object.values(links).map((url) => ['hyperlink', url]))],
    ];
  });
  const tabs = sheets.map(
    ({ name = 'Sheet1', state = 'visible' }, id) => `<sheet name="${name}" state="${state}" r:id="r${id}"/>`,
  );
  const custom = formats.map((code, index) => `<numFmt numFmtId="${164 + index}" formatCode="${code}"/>`);
  const styles = formats.map((code, index) => `<xf numFmtId="${typeof code === 'number' ? code : 164 + index}"/>`);
  return zipOf({
    '_rels/.rels': related([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook><workbookPr date1904="${date1904}"/><sheets>${tabs.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': related([
      ...sheets.map((_, index) => ['worksheet', `worksheets/s${index}.xml`]),
      ['sharedStrings', '/xl/sharedStrings.xml'],
      ['styles', 'styles.xml'],
    ]),
    'xl/sharedStrings.xml': `<sst>${strings.join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${custom.join('')}</numFmts><cellXfs><xf/>${styles.join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(sheetParts),
  });
}

function related(targets: string[][]): string {
  const entries = targets.map(([type, target], id) => {
    const mode = type === 'hyperlink' ? ' TargetMode="External"' : '';
    return `<Relationship Id="r${id}" Type="${RELATIONS}/${type}" Target="${target}"${mode}/>`;
  });
  return `<Relationships>${entries.join('')}</Relationships>`;
}
