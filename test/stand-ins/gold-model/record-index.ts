import type { WebRecord } from '../loopback-web/index.js';

/** Text as a prompt gives it. */
export function oneLine(text: string): string {
  return text.replace(/[\s\u0085]+/g, ' ').trim();
}

/** Tells which records a request shows. */
export class RecordIndex {
  private readonly byUrl = new Map<string, WebRecord>();
  private readonly byName = new Map<string, WebRecord[]>();

  constructor(records: WebRecord[]) {
    for (const record of records) {
      const key = keyOf(record.name);
      this.byUrl.set(oneLine(record.url), record);
      this.byName.set(key, [...(this.byName.get(key) ?? []), record]);
    }
  }

  /** The records that a source may be. It has no URL in a prompt, so namesakes are told apart by their text. */
  behind(title: string, passages: { text: string }[]): WebRecord[] {
    const namesakes = this.byName.get(keyOf(title));
    if (!namesakes) throw new Error(`The gold judge has no record named "${title}".`);
    const held = namesakes.map((record) => {
      const whole = keyOf(record.text);
      return passages.filter(({ text }) => whole.includes(keyOf(text))).length;
    });
    const most = Math.max(...held);
    return namesakes.filter((_, index) => held[index] === most);
  }

  /** A prompt gives only a web address, so a record with another kind of label is known by its name among those shown. */
  entity(name: string, url: string, shown: WebRecord[]): WebRecord {
    const addressed = this.byUrl.get(url);
    if (addressed) return addressed;
    const named = [...new Set(shown)].filter((record) => keyOf(record.name) === keyOf(name));
    if (named.length !== 1) throw new Error(`The gold judge cannot tell which record "${name}" is.`);
    return named[0];
  }
}

/** Storing a record may change its spacing, escapes and invisible characters, but not its letters. */
function keyOf(text: string): string {
  return text.normalize('NFKC').replace(/[^\p{L}\p{N}]/gu, '');
}
