import { abbreviatedLetters } from '#identity';
import { ENGLISH, isStopWord } from './language.js';
import { Name } from './naming.js';
import { isTitleOrParticle, MONTH, type ProperName, properNamesIn } from './proper-names.js';
import { wordsOf } from './words.js';

/**
 * How a text names an entity: in `full`, by a `short` form such as a surname or an abbreviation, or by something that
 * `maybe` stands for it.
 */
export type Naming = 'full' | 'short' | 'maybe';

const STRONGEST_FIRST: Naming[] = ['full', 'short', 'maybe'];
/** South Sudan is not Sudan. */
const NAME_PREFIX = /\b(?:(?:North|South|East|West)(?:ern)?|New) (?=\p{Lu})/gu;
const ABBREVIATION = /^(?=\S*\p{Lu}\S*\p{Lu})\S{2,10}$/u;
/** What stands between two names of one entity. */
const ALSO_CALLED =
  /\b(?:formerly|previously|originally|known as|referred to as|called|(?:re)?named|rebranded|name (?:to|was|is)|trading as|[adf][./]?[bk][./]?a|abbreviated|or simply|now|born|née|vormals|ehemals|früher|anciennement|anteriormente|voorheen|tidigare|dawniej)(?: as| to| the| simply)*[\s"“'‘:]*$/iu;
const ALIAS_GAP_CHARS = 60;
const MOST_NAMES = 12;
const DEMONYM = /^(?:s|n|i?ans?|ish|ese|i|ic|ers?)$/;
const CASELESS = /^\p{Lo}/u;

/** The forms in which one text may name an entity. */
export class NameForms {
  private readonly names: Name[];
  /** Names that the text itself ties to the entity. */
  private readonly aliases: { name: Name; naming: Naming }[] = [];
  private readonly links: string[];

  /** `language` is the text's. Outside English a name is expected to be inflected. */
  constructor(
    names: string[],
    private readonly language: string | null = null,
  ) {
    this.names = [...new Set(names)].slice(0, MOST_NAMES).map((name) => new Name(name));
    this.links = this.names.flatMap(({ words }) => words.slice(1, -1));
  }

  /** Everything that it is called, as written. */
  get written(): string[] {
    return [...this.names, ...this.aliases.map(({ name }) => name)].map(({ written }) => written);
  }

  /** The names that a text has plainly said are the entity's too. */
  get sureAliases(): string[] {
    return this.aliases.flatMap(({ name, naming }) => (naming === 'short' ? name.written : []));
  }

  hasWord(word: string): boolean {
    return this.names.some(({ words }) => words.includes(word));
  }

  /** Takes up the other names that a text gives the entity: "Acme Anvils (AAC), formerly Apex". */
  learnFrom(text: string): void {
    const runs = properNamesIn(text, ['of', 'for', 'and', ...this.links]);
    const pairs = runs.flatMap((run, place) => {
      const next = runs[place + 1];
      return next && next.start - run.end <= ALIAS_GAP_CHARS ? [[run, next] as const] : [];
    });
    for (const [first, second] of [...pairs, ...pairs.toReversed()]) {
      const naming = tieBetween(first, second, text);
      if (!naming || this.aliases.length >= MOST_NAMES) continue;
      const [known, other] = [first, second].filter((run) => this.isCalled(run));
      if (known && !other) this.aliases.push({ name: new Name((known === first ? second : first).text), naming });
    }
  }

  /** The surest way in which the text names the entity, or null. */
  in(text: string): Naming | null {
    const apart = text.replace(NAME_PREFIX, (prefix) =>
      this.hasWord(prefix.trim().toLowerCase()) ? prefix : prefix.trim(),
    );
    if (this.names.some((name) => name.occursIn(apart) || this.isInflectedIn(apart, name))) return 'full';
    const found = [
      ...this.aliases.map(({ name, naming }) => name.occursIn(apart) && naming),
      ...this.namesIn(text).flatMap((run) => this.names.map((name) => this.compare(run, name))),
    ];
    return STRONGEST_FIRST.find((naming) => found.includes(naming)) ?? null;
  }

  namesIn(text: string): ProperName[] {
    return properNamesIn(text, this.links);
  }

  private isCalled({ text }: ProperName): boolean {
    const { key } = new Name(text);
    return this.aliases.some(({ name }) => name.key === key) || this.in(text) === 'full';
  }

  private isInflectedIn(text: string, { words }: Name): boolean {
    if (!this.inflects && !CASELESS.test(words[0] ?? '')) return false;
    const written = wordsOf(text.replace(/['’](?=\p{L})/gu, ' '));
    return written.some((_, first) => words.every((word, place) => isInflection(written[first + place] ?? '', word)));
  }

  private get inflects(): boolean {
    return this.language !== null && this.language !== ENGLISH;
  }

  private compare(run: ProperName, name: Name): Naming | null {
    const { words } = name;
    if (ABBREVIATION.test(run.text) && abbreviates(run.words.join(''), words)) return 'short';
    if (ABBREVIATION.test(name.written) && abbreviates(name.key, run.words)) return 'short';

    const isSame = (written: string, word: string) =>
      written === word || `${written}s` === word || (this.inflects && isInflection(written, word));
    const isOurs = (written: string) => words.some((word) => isSame(written, word));
    const isIdle = (word: string) => isTitleOrParticle(word) || isStopWord(word, this.language ?? ENGLISH);
    const shared = run.words.filter((written) => isOurs(written) && !isIdle(written));
    const foreign = run.words.filter((written) => !isOurs(written) && !isIdle(written));
    if (shared.length === 0)
      return foreign.length < 3 && foreign.some((written) => isDemonym(written, words)) ? 'maybe' : null;

    const isInitials = (written: string) =>
      written.length <= 3 && Array.from(written).every((letter) => words.some((word) => word.startsWith(letter)));
    const [hasFirst, hasLast] = [words[0], words.at(-1)].map((word = '') => shared.some((one) => isSame(one, word)));
    // "Johan Gahn" and "Johan Gottlieb Gahn" are one name, whichever of them the entity goes by.
    const isRenamed = !foreign.every(isInitials) && shared.length < words.length;
    if (hasFirst && hasLast && words.length > 1) return isRenamed ? null : 'full';
    // One word of a long name is usually a place, unless it is the last and follows no "of".
    const isSurname =
      hasLast && /\p{Ll}/u.test(run.text) && !(words.length > 2 && isStopWord(words.at(-2) ?? '', ENGLISH));
    const isTelling = isSurname || (hasFirst && (shared.length > 1 || words.length < 3));
    if (foreign.every(isInitials)) return isTelling ? 'short' : 'maybe';
    // With a word of its own in place of one of ours it names a relative or a rival, unless that is a pet name.
    return hasLast && foreign.some((written) => words[0]?.startsWith(written.slice(0, 2))) ? 'maybe' : null;
  }
}

function tieBetween(first: ProperName, second: ProperName, text: string): Naming | null {
  const gap = text.slice(first.end, second.start);
  if (MONTH.test(second.text)) return null;
  if (ALSO_CALLED.test(gap) && !/[.;] \S/.test(gap)) return 'short';
  const isAside =
    /^\.?\s*\(\s*(?:the )?["“]?$/.test(gap) && /^["”]?\s*[),;]/.test(text.slice(second.end, second.end + 4));
  if (!isAside) return null;
  if (/["“]/.test(gap)) return 'short';
  // An abbreviation may come from the name in another language, but "(USA)" is none at all.
  if (![first, second].some((run) => ABBREVIATION.test(run.text))) return null;
  return first.words.some((word) => word[0] === second.words[0]?.[0]) ? 'short' : 'maybe';
}

function abbreviates(short: string, words: string[]): boolean {
  const isOneWord = words.some((word) => word.startsWith(short));
  return words.length > 1 && short.length > 1 && !isOneWord && abbreviatedLetters(short, words) === short.length;
}

/** Orlenu, Газпрома, Kowalskiego; and in scripts that attach particles, 삼성전자는 and בטבע. */
function isInflection(written: string, word: string): boolean {
  if (written === word) return true;
  if (CASELESS.test(word)) return word.length > 1 && written.length <= word.length + 3 && written.includes(word);
  const root = word.replace(/(?:[aeiouyаеиоуыяйьαηο]{1,2}[sς]?|s)$/, '');
  const kept = root.length >= 4 ? root : word;
  return kept.length >= 3 && written.startsWith(kept) && written.length <= kept.length + (kept.length > 3 ? 4 : 1);
}

/** Canadian, Turkish, Chinese. */
function isDemonym(written: string, words: string[]): boolean {
  return words.some((word) =>
    [0, 1, 2, 3].some((cut) => {
      const root = word.slice(0, word.length - cut);
      return root.length >= 4 && written.startsWith(root) && DEMONYM.test(written.slice(root.length));
    }),
  );
}
