const LEGAL_FORMS = new Set(
  [
    'inc incorporated corp corporation co company llc llp lp ltd limited plc pty pte pvt pbc',
    'gmbh mbh ag kg kgaa ug ev se sa sas sarl srl spa sl slu sau ltda lda cia nv bv',
    'ab publ as asa aps oy oyj kft zrt nyrt sro doo spzoo jsc pjsc ojsc kk bhd sdn tbk',
    'ооо оао пао зао ао',
  ].flatMap((line) => line.split(' ')),
);
const LEADING_WORDS = new Set('the pt ooo pao jsc pjsc ооо оао пао зао ао'.split(' '));

/** Takes a name's words in small letters, and always leaves at least one. */
export function withoutLegalForm(words: string[]): string[] {
  const start = words.length > 1 && LEADING_WORDS.has(words[0] ?? '') ? 1 : 0;
  let end = words.length;
  while (end > start + 1 && LEGAL_FORMS.has(words[end - 1] ?? '')) end--;
  return words.slice(start, end);
}
