import { type EntityName, parseName } from './entity-name.js';
import { type Place, parsePlace, type WebPlace } from './entity-place.js';
import { areAliases, areNamesakes, type Mention, shareHomePage } from './same-entity.js';

interface Entity {
  name: string;
  url: string | null;
}

interface Entry<T, P = Place> {
  name: EntityName;
  place: P;
  value: T;
}

/**
 * Entries kept under one key for comparing one by one. Exact matches have keys of their own, so the cap costs only
 * a loose match on a page or a name that many entities share, where it would be doubtful anyway.
 */
const MAX_COMPARED = 8;

/** Finds the value filed under an earlier mention of the same entity, however its name and URL are spelled. */
export class EntityIndex<T> {
  private readonly onWeb = new Map<string, Entry<T, WebPlace>[]>();
  private readonly offWeb = new Map<string, Entry<T>[]>();

  /**
   * Pass `organisations: true` when the entities are known to have web sites of their own, as companies do and their
   * staff and products do not. Then a former or translated name is recognised by its home page alone.
   */
  constructor(private readonly options: { organisations?: boolean } = {}) {}

  add(entity: Entity, value: T): void {
    const { name, place } = parse(entity);
    if (place.kind === 'web') {
      const entry = { name, place, value };
      for (const key of Object.values(webKeys(entry))) file(this.onWeb, key, entry);
      return;
    }
    const entry = { name, place, value };
    file(this.offWeb, exactKey(entry), entry);
    // One entry a collection is enough, and keeps a collection of namesakes from crowding out the rest.
    const named = this.offWeb.get(nameKey(name)) ?? [];
    if (name.key && !named.some((other) => inOneCollection(other.place, place)))
      file(this.offWeb, nameKey(name), entry);
  }

  find(entity: Entity): T | undefined {
    const { name, place } = parse(entity);
    const withoutSite = () => this.offWeb.get(nameKey(name))?.find((other) => !inOneCollection(other.place, place));
    if (place.kind === 'web') return (this.findOnWeb({ name, place }) ?? withoutSite())?.value;
    if (!name.key && !place.page) return undefined;
    const exact = this.offWeb.get(exactKey({ name, place }))?.[0];
    return (exact ?? withoutSite() ?? (name.key ? this.onWeb.get(nameKey(name))?.[0] : undefined))?.value;
  }

  private findOnWeb(mention: Mention): Entry<T, WebPlace> | undefined {
    const keys = webKeys(mention);
    const under = (key: string) => this.onWeb.get(key) ?? [];
    // With no name on one side, the page alone decides.
    if (!mention.name.key) return under(keys.page)[0];
    return (
      under(keys.exact)[0] ??
      under(exactKey({ name: parseName(''), place: mention.place }))[0] ??
      under(keys.nameOnSite).find((other) => !areNamesakes(mention, other)) ??
      [...under(keys.page), ...under(keys.firstWord)].find((other) => other.name.key && areAliases(mention, other)) ??
      under(keys.page).find((other) => this.options.organisations && shareHomePage(mention, other)) ??
      under(keys.name).find(
        (other) => isAccountOf(mention.place, other.place) || isAccountOf(other.place, mention.place),
      )
    );
  }
}

function parse({ name, url }: Entity): { name: EntityName; place: Place } {
  return { name: parseName(name), place: parsePlace(url) };
}

function webKeys({ name, place }: Mention) {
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

function file<E>(entries: Map<string, E[]>, key: string, entry: E): void {
  const filed = entries.get(key);
  if (!filed) entries.set(key, [entry]);
  else if (filed.length < MAX_COMPARED) filed.push(entry);
}

function inOneCollection(a: Place, b: Place): boolean {
  return a.kind === 'document' && b.kind === 'document' && a.collection === b.collection;
}

/** linkedin.com/company/acme is no rival site to acme.test. */
function isAccountOf(account: WebPlace, site: WebPlace): boolean {
  return account.isAccount && !site.isAccount && account.labels[0] === site.labels.at(-1);
}
