import { sentencesOf } from '#evidence';

/** Not as in "no more than", "not only", "not for profit" or "No. 1". */
const NEGATION =
  /\b(?:not|never|no|none|neither|cannot|without|lacks?|free (?:of|from))\b(?! (?:\w+ ){1,2}than\b| only\b| for.profit|\.? ?\d+\b(?![%,.\d])|-)|n['’]t\b/i;
const NEXT_CLAUSE =
  /\b(?:and|but) (?=(?:also|must|should|be|is|are|was|were|has|have|had|(?:sell|make|offer|use|run|operate|provide|own|employ|serve|produce|build)s? \w+)\b)/i;
/** Before the negation, these show that something else is required first: "must be a bank that has never...". */
const REQUIRES_MORE = /\b(?:and|but|with|(?:be|is|has|have) an?)\b|,|\b(?:must|should) (?:\S+ ){3}/i;
/** "Operates without debt" asks nothing else, as "uses Kubernetes without a vendor" does. */
const OBJECT_BEFORE_WITHOUT = /\b(?:must|should) (?:\S+ ){2}without|^\w+s \S+ without/i;
/**
 * Every entity has a place, an age, a size, a nationality and a kind. That a text does not give one is no sign that it is
 * not the one named, whereas an event or a possession that is never mentioned may well not exist.
 */
const ATTRIBUTE =
  /\b(?:headquarter\w*|HQ|(?:head|main|principal|registered) office|its (?:office|seat)s?|comes? from|based|located|situated|domiciled|incorporated|registered in|resid\w+|live in|born|originat\w+|founded|established|created|formed|old(?:er)?|young(?:er)?)\b|\b(?:than|over|under|above|below|exceed\w*|at (?:least|most)) \W?\d|\d\S* or (?:more|fewer|less)/i;
const STATE = /(?:\bnot be|\b(?:is|are) not|n['’]t be|\b(?:is|are)n['’]t) (?:(?:an?|the|in|from|of)\b|\p{Lu})/u;

/** Whether a condition asks only that some event or possession be absent, which no quote could prove. */
export function isAbsence(description: string): boolean {
  // Later sentences and asides are guidance, such as "(not Type I)" or "If none is found, it is not met".
  const requirement = description.slice(0, sentencesOf(description)[0]?.end).replace(/\([^()]*\)|[,;] not\b.*/g, '');
  return requirement.split(NEXT_CLAUSE).every((clause) => {
    const at = clause.search(NEGATION);
    if (at < 0 || REQUIRES_MORE.test(clause.slice(0, at)) || OBJECT_BEFORE_WITHOUT.test(clause)) return false;
    return !ATTRIBUTE.test(clause.slice(at)) && !STATE.test(clause);
  });
}
