import { ENGLISH, isStopWord } from './language.js';
import { isTitleOrParticle, MONTH, type ProperName } from './proper-names.js';

// What the opening of a sentence shows about its subject.

const ADVERBIAL = String.raw`(?:In|On|At|By|As|For|From|With|Since|After|Before|During|Until|Unlike|Like|Through|Over|Under|Despite|Although|While|When|Today|Now|Then|Later|Last|This|Each|Every|Also|And|But|Yet|However|Meanwhile|Further\w*|Moreover|\p{L}{3,}ly)`;
const OPENING = String.raw`(?:(?:${ADVERBIAL}|\p{L}{3,}(?:ed|ing)(?= \p{Ll})|Born)\b[^.;]{0,60}?,\s+|${ADVERBIAL}(?:\s+[\p{Ll}\d]\S*){0,3}?\s+)`;
const MARKS = String.raw`(?:[-*+•]\s|\d+[.)]\s|[\s"“„'‘(|])*`;
const PRONOUN = String.raw`(?:[Ii]ts?|[Tt]hey|[Tt]heir|[Hh]e|[Hh]is|[Ss]he|[Hh]er|[Ww]e|[Oo]ur|Er|Sie|Es|Wir|Il|Elle|Ils|Nous|Él|Ella|Hij|Zij|Han|Hon|Hun|Он|Она|Они)(?![\p{L}.])`;
const BY_PRONOUN = new RegExp(`^${MARKS}${OPENING}?${PRONOUN}`, 'u');
const BY_NOUN = new RegExp(String.raw`^${MARKS}${OPENING}?(?:[Tt]he|[Tt]his)\s+(?:\p{Ll}|Company|Group)`, 'u');
const BEFORE_SUBJECT = new RegExp(`^${MARKS}${OPENING}?(?:[Tt]he\\s+)?$`, 'u');
const FIRST_WORD = new RegExp(`^${MARKS}$`, 'u');

/** A pronoun that need not be the subject's own, as it is in "Bolt says it passed". */
const REFERS_BACK =
  /(?<!\b(?:sa(?:ys|id)|announced|claims|that|because|when|after|before|which|and|but|as|if|,)) it\b|\b(?:him|them|us|we|our)\b|["“](?:We|Our)\b|\b(?:its|his|her|their)\b(?! (?:\w+ )?(?:rival|competitor|partner|supplier|customer|neighbou?r)\b)|\bthe (?:[Cc]ompany|firm|group|business|start-?up|organi[sz]ation|brand)\b(?! of\b)/;

/** What a profile says of its subject with no article: "Revenue doubled." */
const ATTRIBUTES = new Set(
  `revenue revenues sales turnover profit profits income earnings assets debt funding growth staff headcount employees
  workforce headquarters offices plants factories products services customers clients users members students partners
  investors shareholders founders exports output capacity demand prices costs work research support shares total annual
  net key main major current former notable several one two three four five no not nearly almost around below here`.split(
    /\s+/,
  ),
);
const COMMON_ENDING = /.{3}(?:tions?|sions?|ments?|ings?|ity|ities|ness|ships?|[ae]nces?|ures?|ed|ly)$/;
const VERB_NEXT =
  /^(?:-\p{Ll}+)?(?:,|\s?['’]s?\s|\s?\(| (?:\p{Ll}{3,}ly|also|then|later|now|never|still|thus|once|soon|first|is|was|has|had|did|will|can|would|\p{Ll}+(?:s|ed)|won|led|made|sold|built|ran|took|got|grew|held|left|became|began|bought|wrote|said|went|came|gave|met|born|lost|cast|hit|put|set|cut|paid|spent|kept|sent|saw|rose|fell|drew|chose|found|brought|taught|told|fought|sought|stood|spoke|sang|could|may|might)\b)/u;
const ENDS_NAME = /^\s*(?:$|[-–—|.]|(?:and|or)\b|of (?:the )?\p{Lu}|["”]|(?:are|were|have)\b)/u;

/** Whether the sentence goes on about what came before it: "It", "In 2020, the firm", but not "Bolt says it". */
export function carriesOn(sentence: string): 'pronoun' | 'noun' | null {
  return BY_PRONOUN.test(sentence) ? 'pronoun' : BY_NOUN.test(sentence) ? 'noun' : null;
}

/** Whether a sentence about someone else also speaks of what came before it: "Bolt bought it." */
export function refersBack(sentence: string): boolean {
  return REFERS_BACK.test(sentence);
}

/** Whether a name inside a sentence begins a clause of its own, going by the words on either side of it. */
export function opensClause(before: string, after: string): boolean {
  const [, word = ''] = /(\S+)\s+$/.exec(before.slice(-40)) ?? [];
  const isObject =
    /^\p{Lu}\p{L}*$|:$/u.test(word) || (isStopWord(word, ENGLISH) && !/^(?:while|but|and|that|said)$/.test(word));
  return word !== '' && !isObject && after.startsWith(' ') && VERB_NEXT.test(after);
}

export interface Usage {
  language: string | null;
  /** The words of the question. */
  asked: Set<string>;
  /** Those that the text around the sentence writes in small letters. */
  small: Set<string>;
  /** Those that the text capitalises inside a sentence. */
  capitalised: Set<string>;
}

/** The name that is the sentence's subject, if it plainly is a name. `runs` are the sentence's capitalised words. */
export function subjectName(sentence: string, runs: ProperName[], usage: Usage): string | null {
  if (carriesOn(sentence)) return null;
  const subject = runs.slice(0, 4).find((run) => {
    const [before, after] = [sentence.slice(0, run.start), sentence.slice(run.end)];
    // A colon makes it a label.
    if (!BEFORE_SUBJECT.test(before) || after.startsWith(':') || isNoOne(run)) return false;
    const isEnglish = (usage.language ?? ENGLISH) === ENGLISH;
    const isFirst = FIRST_WORD.test(before);
    // "In Oslo, the firm..." and "Since March it has..." are asides.
    if (!isFirst && !/(?:,|\b[Tt]he)\s+$/.test(before)) return /^ /.test(after) && VERB_NEXT.test(after);
    const sureness = surenessOf(run, isFirst, usage);
    if (!isEnglish) return sureness === 'name';
    // "Swiss customers" and "SOC 2 audits" open with a capital, and are no one.
    const isWhole = VERB_NEXT.test(after) || ENDS_NAME.test(after);
    if (sureness === 'name') return isWhole || (usage.capitalised.has(run.words[0] ?? '') && !isModifier(run, usage));
    const isPlainWord =
      /^ (?:are|were|have|(?:and|or) \p{Ll})/u.test(after) || (run.text.endsWith('s') && after.startsWith(' of '));
    return sureness === 'unknown' && isWhole && !isPlainWord;
  });
  return subject?.text ?? null;
}

function isNoOne({ words, text }: ProperName): boolean {
  return words.every(isTitleOrParticle) || /^(?:Company|Group)$/.test(text) || MONTH.test(text);
}

function isModifier({ words, text }: ProperName, { asked }: Usage): boolean {
  return /(?:an|ish|ese|ch|ss|ic|al)$/.test(text) || words.some((word) => asked.has(word));
}

/** A sentence's first word has a capital whatever it is, so the rest of the text must tell. */
function surenessOf({ text, words }: ProperName, isFirst: boolean, usage: Usage): 'name' | 'word' | 'unknown' {
  const { language, small, capitalised, asked } = usage;
  const [word = ''] = words;
  if (!isFirst) return 'name';
  if (isStopWord(word, language ?? ENGLISH) && !/^\p{Lu}[.\p{Lu}]/u.test(text)) return 'word';
  // German capitalises every noun.
  if (capitalised.has(word) && !small.has(word) && language !== 'deu') return 'name';
  const isCommon = small.has(word) || ATTRIBUTES.has(word) || COMMON_ENDING.test(word);
  if (/^.+\p{Lu}/u.test(text)) return isCommon && words.length > 1 && language === 'deu' ? 'word' : 'name';
  return isCommon || asked.has(word) ? 'word' : 'unknown';
}
