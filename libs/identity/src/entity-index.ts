import { Buckets } from './buckets.js';
import type { EntityKind } from './entity-kind.js';
import { type EntityName, parseName } from './entity-name.js';
import { inOneCollection, isAccountOf, type Place, parsePlace, type WebPlace } from './entity-place.js';
import { wordsOf } from './name-words.js';
import { PersonIndex } from './person-index.js';
import { areAliases, areInflections, areNamesakes, mayBeTwoPeople, type Placed, shareHomePage } from './same-entity.js';
import { VariantIndex } from './variant-index.js';

interface Entity {
  name: string;
  url: string | null;
}

interface Entry<T, P = Place> extends Placed<P> {
  value: T;
}

const NO_NAME = parseName('');
/** What looks like a legal form in "Ana Sá", "Sia Berg" and "Smith, A.B." */
const MAY_BE_PERSONAL = /^(?!ltd|ll[cp]|inc|plc)[a-z]{2,3}$/;

/** Finds the value filed under an earlier mention of the same entity, however its name and URL are spelled. */
export class EntityIndex<T> {
  private readonly onWeb = new Buckets<Entry<T, WebPlace>>();
  private readonly offWeb = new Buckets<Entry<T>>();
  private readonly variants: VariantIndex<T>;
  private readonly people?: PersonIndex<T>;

  constructor(private readonly kind: EntityKind = 'unknown') {
    this.variants = new VariantIndex(kind);
    if (kind !== 'organisations' && kind !== 'works') this.people = new PersonIndex(kind === 'people');
  }

  add(entity: Entity, value: T): void {
    const { name, place } = this.parse(entity);
    this.variants.add(entity.name, { name, place }, value);
    this.people?.add(entity.name, { name, place }, value);
    if (place.kind === 'web') {
      const entry = { name, place, value };
      for (const key of Object.values(webKeys(entry))) this.onWeb.add(key, entry);
      return;
    }
    const entry = { name, place, value };
    this.offWeb.add(exactKey(entry), entry);
    // One entry a collection is enough, and keeps a collection of namesakes from crowding out the rest.
    if (name.key && !this.offWeb.get(nameKey(name)).some((other) => inOneCollection(other.place, place)))
      this.offWeb.add(nameKey(name), entry);
  }

  find(entity: Entity): T | undefined {
    const mention = this.parse(entity);
    return (
      this.findAsWritten(mention)?.value ??
      this.variants.find(entity.name, mention) ??
      this.people?.find(entity.name, mention)
    );
  }

  private findAsWritten({ name, place }: Placed<Place>): Entry<T> | undefined {
    const withoutSite = () => this.offWeb.get(nameKey(name)).find((other) => !inOneCollection(other.place, place));
    if (place.kind === 'web') return this.findOnWeb({ name, place }) ?? withoutSite();
    if (!name.key && !place.page) return undefined;
    const [exact] = this.offWeb.get(exactKey({ name, place }));
    return exact ?? withoutSite() ?? (name.key ? this.onWeb.get(nameKey(name))[0] : undefined);
  }

  private findOnWeb(mention: Placed): Entry<T, WebPlace> | undefined {
    const keys = webKeys(mention);
    const under = (key: string) => this.onWeb.get(key);
    // With no name on one side, the page alone decides.
    if (!mention.name.key) return under(keys.page)[0];
    return (
      under(keys.exact)[0] ??
      under(exactKey({ name: NO_NAME, place: mention.place }))[0] ??
      under(keys.nameOnSite).find((other) => !areNamesakes(mention, other)) ??
      [...under(keys.page), ...under(keys.firstWord)].find(
        (other) => other.name.key && this.areAlike(mention, other),
      ) ??
      under(keys.page).find((other) => shareHomePage(mention, other, this.kind)) ??
      under(keys.name).find(
        (other) => isAccountOf(mention.place, other.place) || isAccountOf(other.place, mention.place),
      )
    );
  }

  private areAlike(a: Placed, b: Placed): boolean {
    if (this.kind !== 'works' && areInflections(a, b)) return true;
    // Relatives share words and a site, so their names are left to the rules for people.
    return !(this.kind === 'people' && mayBeTwoPeople(a.name, b.name)) && areAliases(a, b);
  }

  private parse(entity: Entity): Placed<Place> {
    const [name, place] = [parseName(entity.name), parsePlace(entity.url)];
    if (this.kind !== 'people' || !MAY_BE_PERSONAL.test(name.legalForm)) return { name, place };
    const words = wordsOf(entity.name);
    return { name: { ...name, words, key: words.join(''), legalForm: '' }, place };
  }
}

function webKeys({ name, place }: Placed) {
  return {
    exact: exactKey({ name, place }),
    name: nameKey(name),
    page: `page ${place.page}`,
    nameOnSite: `site ${place.site} ${name.key}`,
    firstWord: `word ${place.site} ${name.words[0] ?? ''}`,
  };
}

function exactKey({ name, place }: { name: EntityName; place: Place }): string {
  return `exact ${name.key}\n${place.page}`;
}

function nameKey(name: EntityName): string {
  return `name ${name.key}`;
}
