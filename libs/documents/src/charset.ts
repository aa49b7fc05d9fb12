import iconv from 'iconv-lite';

const WESTERN = 'windows-1252';
const SAMPLE_BYTES = 262_144;
const DECLARATION = /<(?:meta\s[^<>]{0,200}?charset|\?xml\s[^<>]{0,50}?encoding)\s{0,9}=[\s"']{0,9}([\w:.-]{1,40})/gi;

/** The commonest letters of each script, and their usual share of its text. */
const SCRIPTS = [
  { encodings: ['shift_jis', 'euc-jp'], common: /[のにはをたがでてとしるいなすまーンス、。]/g, share: 0.35 },
  { encodings: ['gb18030', 'big5'], common: /[的一是在有不了中人大和为為国國年我上，。]/g, share: 0.2 },
  { encodings: ['euc-kr'], common: /[이다는의에을를하고가한은로서사니]/g, share: 0.3 },
  { encodings: ['windows-1251', 'koi8-r'], common: /[оеаинтсрвл]/g, share: 0.65 },
  { encodings: ['windows-1253'], common: /[αοιετσνηυρς]/g, share: 0.65 },
  { encodings: ['windows-1255'], common: /[יוהלמרתבאש]/g, share: 0.7 },
  { encodings: ['windows-1256'], common: /[اليمونرتبة]/g, share: 0.7 },
];

/** The encodings that the header and then the markup name, by their standard names. */
export function declaredEncodings(bytes: Buffer, contentType: string): string[] {
  const inHeader = /charset\s*=[\s"']*([\w:.-]+)/i.exec(contentType)?.[1];
  const inMarkup = [...bytes.toString('latin1', 0, SAMPLE_BYTES).matchAll(DECLARATION)].map((match) => match[1]);
  return [inHeader, ...inMarkup.slice(0, 4)].flatMap((label) => {
    try {
      return label ? new TextDecoder(label).encoding : [];
    } catch {
      return [];
    }
  });
}

/** The encoding of bytes that are not UTF-8. A declaration counts only if the bytes bear it out. */
export function legacyEncoding(bytes: Buffer, declared: string[]): string {
  const sample = withoutAsciiLines(bytes);
  // Servers and templates say Latin-1 by default, so any other claim is likelier to be meant.
  const meant = declared.find((name) => name !== WESTERN && !name.startsWith('utf-') && fits(decodeAs(sample, name)));
  if (meant) return meant;

  // A run of one sign is padding or a rule, and no word.
  const western = decodeAs(sample, WESTERN).replace(/([^\p{ASCII}])\1{2,99}/gu, ' ');
  // In Big5 and Shift_JIS, a character's second byte may be ASCII.
  const isPaired = count(western, /(?:[^\p{ASCII}][^\0-?]){5}/gu) * 5 > count(western, /[^\p{ASCII}]/gu) / 3;
  if (isPaired || !looksWestern(western)) return likeliestScript(sample) ?? WESTERN;
  // Polish, Czech and Slovak letters land on signs that no Western word holds.
  const isCentral = count(western, /[a-z][³¹¿¾][a-z]/g) > count(western, /[^\p{ASCII}]/gu) / 20;
  return isCentral ? 'windows-1250' : WESTERN;
}

export function decodeAs(bytes: Buffer, encoding: string): string {
  // Node 20's own TextDecoder reads Windows-1252 as Latin-1, which loses € and curly quotes.
  return iconv.encodingExists(encoding) ? iconv.decode(bytes, encoding) : new TextDecoder(encoding).decode(bytes);
}

/** Western languages scatter their accents. Whole words of them mean another alphabet. */
export function looksWestern(text: string): boolean {
  return count(text, /[^\p{ASCII}]{4}/gu) * 4 <= count(text, /[^\p{ASCII}]/gu) / 3;
}

export function count(text: string, pattern: RegExp): number {
  let found = 0;
  while (pattern.test(text)) found++;
  return found;
}

/** Scripts and styles can fill any fixed stretch at the start of a page. */
function withoutAsciiLines(bytes: Buffer): Buffer {
  const lines = bytes.toString('latin1').split(/[\n<]/);
  const telling = lines.filter((line) => /[\x80-\xff]/.test(line));
  return Buffer.from(telling.join('\n').slice(0, SAMPLE_BYTES), 'latin1');
}

function fits(text: string): boolean {
  return count(text, /\ufffd/g) <= count(text, /[^\p{ASCII}]/gu) / 20;
}

function likeliestScript(sample: Buffer): string | undefined {
  const guesses = SCRIPTS.flatMap(({ encodings, common, share }) =>
    encodings.map((encoding) => {
      const text = decodeAs(sample, encoding);
      return { encoding, score: fits(text) ? count(text, common) / count(text, /[^\p{ASCII}]/gu) / share : 0 };
    }),
  );
  return guesses.filter(({ score }) => score > 0.4).sort((a, b) => b.score - a.score)[0]?.encoding;
}
