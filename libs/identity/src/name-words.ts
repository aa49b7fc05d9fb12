/** Letters that Unicode does not decompose into a base and an accent. */
const PLAIN_LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ı: 'i',
};

export function wordsOf(text: string): string[] {
  const plain = text
    .replace(/[™®©]/g, '')
    .normalize('NFKD')
    .toLowerCase()
    // Only these marks are accents. In Japanese or Hindi, a mark makes another word.
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[ßæœøłđðþı]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .replace(/['’`]/g, '')
    .replace(/(?<=(?<![\p{L}\p{N}])\p{L})[./](?=\p{L}(?![\p{L}\p{N}]))/gu, '');
  // C, C++ and C# are three things, and so are versions 1.10 and 11.0.
  const words = plain.match(/(?:[\p{L}\p{M}\p{N}]|(?<=\d)\.(?=\d))+(?:[+#]+(?![\p{L}\p{N}]))?/gu) ?? [];
  return words.filter((word) => word !== 'and');
}

const DIGRAPHS: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', ø: 'oe', å: 'aa' };

/** The text, and the way it is typed without its umlauts if that differs: Müller is also Mueller. */
export function spellingsOf(text: string): string[] {
  const composed = text.normalize();
  const typed = composed.replace(/[äöüøå]/gi, (letter) => {
    const digraph = DIGRAPHS[letter.toLowerCase()] ?? letter;
    return letter === letter.toLowerCase() ? digraph : digraph.toUpperCase();
  });
  return typed === composed ? [text] : [text, typed];
}

/** For a vocabulary: entries separated by spaces, each in the form that `wordsOf` gives, with its words run together. */
export function wordSet(...lines: string[]): Set<string> {
  return new Set(lines.flatMap((line) => line.split(' ')).map((entry) => wordsOf(entry).join('')));
}
