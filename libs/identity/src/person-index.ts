import { Buckets } from './buckets.js';
import { carriedNames } from './carried-names.js';
import type { Place } from './entity-place.js';
import { spellingsOf } from './name-words.js';
import { areCompatible, isVague, parsePerson, type PersonName } from './person-name.js';
import { type Placed, placesAgree } from './same-entity.js';

interface Entry<T> extends Placed<Place> {
  /** The readings of the name that it was filed under, then those of each name that has found it. */
  names: [PersonName[], ...PersonName[][]];
  value: T;
}

/** A long staff page holds this many people. */
const MAX_COMPARED = 64;

/** Finds a person under another form of their name: with a title, a middle name or initials, or surname first. */
export class PersonIndex<T> {
  private readonly entries = new Buckets<Entry<T>>(MAX_COMPARED);

  /** Unless all are people, one of two names must show it, or "First Bank" would be "First National Bank". */
  constructor(private readonly areAllPeople: boolean) {}

  add(text: string, mention: Placed<Place>, value: T): void {
    const readings = mention.name.legalForm ? [] : readingsOf(text);
    const entry: Entry<T> = { name: mention.name, place: mention.place, names: [readings], value };
    for (const key of this.keysOf(readings, mention.place)) this.entries.add(key, entry);
  }

  /** An entry remembers who found it, so that once "Gahn" has been taken for Johan it cannot also be Henrik. */
  find(text: string, mention: Placed<Place>): T | undefined {
    const readings = mention.name.legalForm ? [] : readingsOf(text);
    const filed = new Set(this.keysOf(readings, mention.place).flatMap((key) => this.entries.get(key)));
    const fitting = [...filed].filter((entry) => this.fits(readings, mention, entry));
    const [found] = fitting;
    if (!found || !fitting.every(({ names }) => someCompatible(names[0], found.names[0]))) return undefined;
    if (found.names.length < MAX_COMPARED) found.names.push(readings);
    return found.value;
  }

  private fits(readings: PersonName[], mention: Placed<Place>, entry: Entry<T>): boolean {
    const [filed, ...finders] = entry.names;
    const sharePage = mention.place.kind === 'web' && mention.place.page === entry.place.page;
    const isSame = (a: PersonName, b: PersonName) => {
      if (!this.areAllPeople && !a.isMarked && !b.isMarked)
        return a.isInverted !== b.isInverted && a.given.join() === b.given.join() && areCompatible(a, b);
      if (sharePage) return areCompatible(a, b) || (this.areAllPeople && (isPartOf(a, b) || isPartOf(b, a)));
      return areCompatible(a, b) && !isVague(a) && !isVague(b);
    };
    const agrees = (others: PersonName[]) => readings.some((a) => others.some((b) => isSame(a, b)));
    return (
      agrees(filed) &&
      placesAgree(mention, entry) &&
      finders.every((others) => agrees(others) || someCompatible(readings, others))
    );
  }

  private keysOf(readings: PersonName[], place: Place): string[] {
    const keys = readings.map(({ surname, given }) => `name ${surname} ${given[0]?.[0] ?? ''}`);
    return [...new Set(keys), ...(place.kind === 'web' && readings.length > 0 ? [`page ${place.page}`] : [])];
  }
}

function readingsOf(text: string): PersonName[] {
  const carried = carriedNames(text);
  return (carried.length > 0 ? carried : [text]).flatMap(spellingsOf).flatMap((name) => parsePerson(name) ?? []);
}

function someCompatible(some: PersonName[], others: PersonName[]): boolean {
  return some.some((a) => others.some((b) => areCompatible(a, b)));
}

/** A first name alone, the first of two surnames, or the surname written first without a comma. */
function isPartOf(part: PersonName, whole: PersonName): boolean {
  const words = [...whole.given, whole.surname];
  return part.surname !== whole.surname && [...part.given, part.surname].every((word) => words.includes(word));
}
