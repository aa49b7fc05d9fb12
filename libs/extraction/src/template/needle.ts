/** Knuth-Morris-Pratt search. `indexOf` can take the product of the two lengths, and both are the user's to choose. */
export class Needle {
  /** For each prefix, the length of its longest proper prefix that is also its suffix. */
  private readonly borders: Int32Array;

  constructor(readonly text: string) {
    this.borders = new Int32Array(text.length);
    for (let at = 1, matched = 0; at < text.length; at++) {
      this.borders[at] = matched = this.extend(matched, text.charCodeAt(at));
    }
  }

  /** The first place at or after `from` where the needle stands and which `accepts` takes, or -1. */
  findIn(haystack: string, from: number, accepts: (start: number) => boolean): number {
    for (let at = from, matched = 0; at < haystack.length; at++) {
      matched = this.extend(matched, haystack.charCodeAt(at));
      if (matched === this.text.length && accepts(at + 1 - matched)) return at + 1 - matched;
    }
    return -1;
  }

  private extend(matched: number, unit: number): number {
    let length = matched;
    while (length > 0 && this.text.charCodeAt(length) !== unit) length = this.borders[length - 1] ?? 0;
    return this.text.charCodeAt(length) === unit ? length + 1 : 0;
  }
}
