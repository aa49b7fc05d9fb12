import { constants, deflateRawSync, gzipSync } from 'node:zlib';

const MIB = 2 ** 20;

/** `start`, then spaces. Gzip members may follow one another, so one is packed and repeated. */
export function gzipBomb(start: string, mebibytes: number): Buffer {
  return Buffer.concat([gzipSync(start), ...Array(mebibytes).fill(gzipSync(Buffer.alloc(MIB, ' ')))]);
}

/** The same as a zlib stream, without the checksum at its end, which PDF readers do not ask for. */
export function flateBomb(start: string, mebibytes: number): Buffer {
  const block = (bytes: Buffer | string) => deflateRawSync(bytes, { finishFlush: constants.Z_FULL_FLUSH });
  const spaces = Array(mebibytes).fill(block(Buffer.alloc(MIB, ' ')));
  return Buffer.concat([Buffer.from([0x78, 0x9c]), block(start), ...spaces, deflateRawSync('')]);
}

export const drawn = (text: string) => `BT /F 10 Tf 50 400 Td (${text}) Tj ET\n`;

/** A PDF with one content stream a page. It has no cross-reference table, so a reader rebuilds one. */
export function pdfOf(streams: (Buffer | string)[], filter = ''): Buffer {
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    `<< /Type /Pages /Count ${streams.length} /Kids [${streams.map((_, index) => `${4 + 2 * index} 0 R`).join(' ')}] >>`,
    '<< /Type /Font /Subtype /Type1 /BaseFont /Courier >>',
    ...streams.flatMap((stream, index) => [
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Resources << /Font << /F 3 0 R >> >> /Contents ${5 + 2 * index} 0 R >>`,
      `<< /Length ${stream.length} ${filter && `/Filter ${filter}`} >>\nstream\n${stream.toString('latin1')}\nendstream`,
    ]),
  ];
  const body = objects.map((object, index) => `${index + 1} 0 obj\n${object}\nendobj\n`).join('');
  return Buffer.from(`%PDF-1.4\n${body}trailer\n<< /Root 1 0 R >>\n%%EOF`, 'latin1');
}
