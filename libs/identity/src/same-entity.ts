import type { EntityKind } from './entity-kind.js';
import type { EntityName } from './entity-name.js';
import { inOneCollection, isAccountOf, type Place, type WebPlace } from './entity-place.js';
import {
  abbreviatedLetters,
  commonSubsequence,
  differInEndings,
  isLatin,
  ownWords,
  spells,
  spellsWithSeveral,
} from './name-likeness.js';
import { wordsOf } from './name-words.js';

/** An entity as one source names it. */
export interface Placed<P = WebPlace> {
  name: EntityName;
  place: P;
}

/** Whether the two addresses would let equal names be one entity. */
export function placesAgree(a: Placed<Place>, b: Placed<Place>): boolean {
  const [here, there] = [a.place, b.place];
  if (here.kind !== 'web' || there.kind !== 'web') return here.page === there.page || !inOneCollection(here, there);
  if (here.site !== there.site) return isAccountOf(here, there) || isAccountOf(there, here);
  return here.page === there.page || !areNamesakes({ name: a.name, place: here }, { name: b.name, place: there });
}

/** One name on two pages of a site is one entity, unless they are two entries of a directory or two tenants of a host. */
export function areNamesakes(a: Placed, b: Placed): boolean {
  const [labels, otherLabels] = [a.place.labels, b.place.labels];
  const areTenants = labels.length > 1 && labels.length === otherLabels.length && labels[0] !== otherLabels[0];
  if (areTenants && !spellsAny(a.name.words, labels.slice(1))) return true;
  if (ownsSite(a) || a.place.steps.length !== b.place.steps.length) return false;
  const differing = a.place.steps.filter((step, index) => step !== b.place.steps[index]);
  const [step] = differing;
  if (step === undefined || differing.length > 1) return false;
  // Top-level steps such as /news and /team are sections, unless they hold an id.
  return step !== a.place.steps[0] || /[\d?]/.test(step);
}

/**
 * Whether two names on one site belong to one entity. Sharing a page proves little, since colleagues, products and
 * the entries of a list do too, and a lost entity is worse than a duplicate. So the names must give a reason.
 */
export function areAliases(a: Placed, b: Placed): boolean {
  if (a.place.page !== b.place.page) return isShortened(a, b) || isShortened(b, a);
  if (isAbbreviationOf(a.name, b.name) || isAbbreviationOf(b.name, a.name)) return true;
  if (mayBeRelatives(a.name, b.name)) return false;
  if (areRespellings(a.name, b.name)) return true;
  if (a.place.steps.length > 0) return false;
  return isOtherNameOfOwner(a, b) || isOtherNameOfOwner(b, a);
}

/**
 * For entities that have sites of their own, one home page is reason enough, whatever the names. Where the kind does not
 * say so, one of the two must show it, by its legal form or by having named the site.
 */
export function shareHomePage(a: Placed, b: Placed, kind: EntityKind): boolean {
  if (kind === 'people' || kind === 'works') return false;
  if (a.place.page !== b.place.page || a.place.steps.length > 0 || areSiblings(a, b)) return false;
  if (kind === 'organisations') return true;
  const isOwner = (owner: Placed, other: Placed) =>
    (owner.name.legalForm.length > 2 || namesSite(owner)) && (kind === 'things' || !looksPersonal(other.name));
  return isOwner(a, b) || isOwner(b, a);
}

/** Stricter than `ownsSite`: "Red Wine" has a word of wine.test, but the site is not named after it. */
function namesSite({ name, place }: Placed): boolean {
  const isNamed = (label: string) =>
    label === name.words[0] ||
    (name.key.length > 2 && label.startsWith(name.key)) ||
    spellsWithSeveral(name.words, label);
  return place.labels.some(isNamed);
}

/** Both could be personal names, and they are in one script, so that they can be compared as such. */
export function mayBeTwoPeople(a: EntityName, b: EntityName): boolean {
  return (
    isLatin(a) === isLatin(b) && [a, b].every((name) => mayBePerson(name) && !name.isAbbreviation && !name.legalForm)
  );
}

function looksPersonal(name: EntityName): boolean {
  return !name.legalForm && name.words.length > 1 && mayBePerson(name);
}

/** A name and one of its grammatical cases. Jan Novák and Jana Nováková look like that too, so the page must be one's own. */
export function areInflections(a: Placed, b: Placed): boolean {
  if (a.place.page !== b.place.page || !differInEndings(a.name.words, b.name.words)) return false;
  const address = wordsOf(a.place.steps.at(-1) ?? a.place.labels.join('')).join('');
  return [a, b].some(({ name }) => name.words.every((word) => address.includes(word)));
}

/** Both mentions give one home page. Is `owner` the site's owner, and `other` more than its employee or product? */
function isOtherNameOfOwner(owner: Placed, other: Placed): boolean {
  const { name, place } = owner;
  // Names in two scripts cannot be compared, but one this long is not a colleague's.
  if (isLatin(name) && !isLatin(other.name) && !mayBePerson(name)) return true;
  if (!ownsSite(owner)) return false;
  if (isOneInOther(name, other.name) || isLatin(name) !== isLatin(other.name)) return true;
  if (other.name.isAbbreviation && name.words.length > 1) return true;
  if (name.isAbbreviation && couldStandFor(name, other.name)) return true;
  if (areSiblings(owner, other)) return false;
  if (ownsSite(other)) return true;
  const isWholeName = place.labels.some((label) => label === name.key || spellsWithSeveral(name.words, label));
  return isWholeName && (sharedWords(name, other.name).length > 0 || !mayBePerson(other.name));
}

/** "Acme Oslo" and "Acme Rome" both spell acme.test, but only with the word they share. */
function areSiblings(a: Placed, b: Placed): boolean {
  const { labels } = a.place;
  const shareAnEnd = [0, -1].some((end) => a.name.words.at(end) === b.name.words.at(end));
  const differences = [ownWords(a.name, b.name), ownWords(b.name, a.name)];
  return (
    shareAnEnd &&
    spellsAny([...sharedWords(a.name, b.name), ...sharedWords(b.name, a.name)], labels) &&
    differences.every((words) => words.length > 0 && !spellsAny(words, labels))
  );
}

function sharedWords(name: EntityName, other: EntityName): string[] {
  const own = [...ownWords(name, other), ...name.linkWords];
  return name.words.filter((word) => !own.includes(word));
}

/** Looser than `isAbbreviationOf`: the letters may come from inside words, or from another language's word order. */
function couldStandFor(short: EntityName, full: EntityName): boolean {
  if (short.key[0] !== full.key[0]) return false;
  return !mayBePerson(full) || commonSubsequence(short.key, full.key) === short.key.length;
}

/** Alexander and Alexandra Byron are as close as two spellings of one name. */
function mayBeRelatives(a: EntityName, b: EntityName): boolean {
  if (!mayBePerson(a) || a.words.length < 2 || a.words.length !== b.words.length) return false;
  return a.words.filter((word, index) => word !== b.words[index]).length === 1;
}

/** The same words in another order or language. Two words could as well be two people. */
function areRespellings(a: EntityName, b: EntityName): boolean {
  return Math.min(a.words.length, b.words.length) >= 3 && ownWords(a, b).length + ownWords(b, a).length === 0;
}

function mayBePerson({ words, linkWords }: EntityName): boolean {
  return words.length - linkWords.length <= 3;
}

function isStartOf(short: EntityName, full: EntityName): boolean {
  return short.words.every((word, index) => word === full.words[index]);
}

/** "Acme" on any page of acme.test is the "Acme Robotics" of its home page. */
function isShortened(short: Placed, full: Placed): boolean {
  return (
    isStartOf(short.name, full.name) &&
    full.place.steps.length === 0 &&
    ownsSite(short) &&
    short.place.labels.join() === full.place.labels.join()
  );
}

function isAbbreviationOf(short: EntityName, full: EntityName): boolean {
  return (
    short.isAbbreviation &&
    short.key.length > 2 &&
    !full.words.includes(short.key) &&
    full.words.length > 1 &&
    abbreviatedLetters(short.key, full.words) === short.key.length
  );
}

function isOneInOther(a: EntityName, b: EntityName): boolean {
  return ownWords(a, b).length === 0 || ownWords(b, a).length === 0;
}

function ownsSite({ name, place }: Placed): boolean {
  return spellsAny(name.words, place.labels);
}

function spellsAny(words: string[], labels: string[]): boolean {
  return labels.some((label) => spells(words, label));
}
