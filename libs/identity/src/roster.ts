import { EntityIndex } from './entity-index.js';
import { kindOf } from './entity-kind.js';
import { parseName } from './entity-name.js';
import { parsePlace } from './entity-place.js';

export interface Identity {
  name: string;
  url: string | null;
  /** Addresses that led to `url`. */
  via?: string[];
  /** Other sites that its home page links to. */
  linked?: string[];
  /** Other names that its home page gives it. */
  aliases?: string[];
  /** The id of a source that is all about it. */
  ownSource?: string | null;
}

/** An index of entities that also goes by what their pages showed: redirects, and links between two sites of one name. */
export class Roster<T> {
  private readonly index: EntityIndex<T>;
  private readonly bySite = new Map<string, T>();
  private readonly byLink = new Map<string, T>();
  private readonly byOwnSource = new Map<string, { name: string; value: T }>();
  private readonly byName = new Map<string, { url: string; value: T }[]>();
  private isEmpty = true;

  constructor(entityType: string) {
    this.index = new EntityIndex(kindOf(entityType));
  }

  add(entity: Identity, value: T): void {
    this.isEmpty = false;
    this.index.add(entity, value);
    for (const url of entity.via ?? []) this.index.add({ name: entity.name, url }, value);
    const { key } = parseName(entity.name);
    const site = ownSite(entity);
    if (site) this.bySite.set(`${key} ${site}`, value);
    for (const linked of entity.linked ?? []) this.byLink.set(`${key} ${linked}`, value);
    if (entity.ownSource) this.byOwnSource.set(entity.ownSource, { name: entity.name, value });
    const named = this.byName.get(key) ?? [];
    if (entity.url && named.length < 3) this.byName.set(key, [...named, { url: entity.url, value }]);
  }

  find(entity: Identity): T | undefined {
    if (this.isEmpty) return undefined;
    const { name, url, via = [], linked = [], aliases = [] } = entity;
    const { key } = parseName(name);
    return [
      ...[name, ...aliases].flatMap((called) =>
        [url, ...via].map((address) => this.index.find({ name: called, url: address })),
      ),
      this.byLink.get(`${key} ${ownSite(entity) ?? ''}`),
      ...linked.map((site) => this.bySite.get(`${key} ${site}`)),
      this.subjectOf(entity),
    ].find((value) => value !== undefined);
  }

  /** The parts of one case study may call its subject "Acme" and "Acme Technology". */
  private subjectOf({ name, ownSource }: Identity): T | undefined {
    const subject = ownSource ? this.byOwnSource.get(ownSource) : undefined;
    if (!subject) return undefined;
    const [short = [], long = []] = [name, subject.name]
      .map((one) => parseName(one).words)
      .sort((a, b) => a.length - b.length);
    return short.every((word) => long.includes(word)) ? subject.value : undefined;
  }

  /** A few entities of this name, whose addresses may turn out to lead to the same place. */
  namesakes(name: string): { url: string; value: T }[] {
    return this.byName.get(parseName(name).key) ?? [];
  }
}

function ownSite({ url }: Identity): string | null {
  const place = parsePlace(url);
  return place.kind === 'web' && place.steps.length === 0 ? place.site : null;
}
