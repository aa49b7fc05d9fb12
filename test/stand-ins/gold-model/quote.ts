interface NumberedPassage {
  number: number;
  text: string;
}

/** The prompt's own limit. */
const MOST_WORDS = 25;
/** An objection repeats only the start of a long quote. */
const REPEATED_CHARS = 100;

/**
 * The start of a sentence, with one of the wordings if any has one, that no objection has refused. The answers do not
 * say which sentence is the evidence.
 */
export function quoteFrom(
  passages: NumberedPassage[],
  wordings: string[],
  objections: string,
): { passage: number; text: string } | undefined {
  const sentences = passages
    .flatMap(({ number, text }) => text.split(/(?<=[.!?]) (?=\p{Lu})/u).map((whole) => ({ number, whole })))
    .map((sentence) => ({ ...sentence, start: sentence.whole.split(' ', MOST_WORDS).join(' ') }))
    .filter(({ start }) => /[\p{L}\p{N}]/u.test(start) && !objections.includes(`"${start.slice(0, REPEATED_CHARS)}`));
  const chosen =
    sentences.find(({ whole }) => wordings.some((wording) => whole.toLowerCase().includes(wording.toLowerCase()))) ??
    sentences.at(0);
  return chosen && { passage: chosen.number, text: chosen.start };
}
