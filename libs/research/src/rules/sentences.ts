const STOP = /[.!?]["'”’)\]]?\s+(?=["'“(*_]{0,2}[\p{L}\d])/gu;
const ABBREVIATION = /(?:^|[\s.(])(?:\p{L}|Mr|Mrs|Ms|Dr|Prof|St|Mt|No|Gen|Lt|Col|vs|approx|est|elev)$/u;
const LEGAL_FORM = /\b(?:Inc|Ltd|Corp|Co|Cie|Bros|Pty|Jr|\p{L}\.\p{L})$/u;
const OPENS_SENTENCE = /^(?:The|It|Its|They|This|In|We|Look|He|She)\b/;

/** Each sentence is an exact stretch of the text. */
export function sentencesOf(text: string): string[] {
  const sentences: string[] = [];
  let start = 0;
  for (const { 0: stop, index } of text.matchAll(STOP)) {
    const [lead, next] = [
      text.slice(Math.max(start, index - 10), index),
      text.slice(index + stop.length, index + stop.length + 8),
    ];
    const shortened = ABBREVIATION.test(lead) || LEGAL_FORM.test(lead);
    // Names such as "eBay" open sentences too.
    if (shortened ? !OPENS_SENTENCE.test(next) : /^\p{Ll}+(?!\p{L})/u.test(next) && !/\p{L}{4}$/u.test(lead)) continue;
    sentences.push(text.slice(start, index + stop.length).trim());
    start = index + stop.length;
  }
  return [...sentences, text.slice(start).trim()].filter(Boolean);
}
