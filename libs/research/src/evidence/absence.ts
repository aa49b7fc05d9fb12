import { sentencesOf } from './sentences.js';

/** Not as in "no more than", "not only", "not for profit" or "No. 1". */
const NEGATION =
  /\b(?:not|never|no|none|neither|cannot|without|lacks?|free (?:of|from))\b(?! (?:\w+ ){1,2}than\b| only\b| for.profit|\.? ?\d+\b(?![%,.\d])|-)|n['’]t\b/i;
const NEXT_CLAUSE = /\b(?:and|but) (?=(?:also|must|should|be|is|are|was|were|has|have|had)\b)/i;
/** Before the negation, these show that something else is required first: "must be a bank that has never...". */
const REQUIRES_MORE = /\b(?:and|but|(?:be|is|has|have) an?)\b/i;

/** Whether a condition asks only that something be absent, which no quote could prove. */
export function isAbsence(description: string): boolean {
  // Later sentences and asides are guidance, such as "(not Type I)" or "If none is found, it is not met".
  const requirement = description.slice(0, sentencesOf(description)[0]?.end).replace(/\([^()]*\)|[,;] not\b.*/g, '');
  return requirement.split(NEXT_CLAUSE).every((clause) => {
    const at = clause.search(NEGATION);
    return at >= 0 && !REQUIRES_MORE.test(clause.slice(0, at));
  });
}
