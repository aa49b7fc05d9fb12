import { Addresses, originOf } from './addresses.js';
import { directorySite } from './directory-site.js';
import { type Entity, planEntities, type WebRecord } from './entities.js';
import { entitySite } from './entity-site.js';
import { profileSite } from './profile-site.js';
import { planPublishers, type Publisher } from './publishers.js';
import type { Site } from './site.js';
import { spamSite } from './spam-site.js';
import { findTopics } from './topics.js';
import { nameKey } from './words.js';

/** Every site of one web, and which record each address stands for. */
export class Atlas {
  readonly entities: Entity[];
  readonly publishers: Publisher[];
  readonly sites: Site[];
  private readonly byOrigin: Map<string, Site>;
  private readonly moved: Map<string | null, string>;
  private readonly byName = new Map<string, Entity[]>();

  constructor(records: WebRecord[], port: number, seed: number) {
    const addresses = new Addresses(port);
    const entities = (this.entities = planEntities(records, addresses, seed));
    const topics = findTopics(entities);
    this.publishers = planPublishers(topics, addresses, seed);
    this.sites = [
      ...entities.map((entity) => entitySite(entity, entities, seed)),
      ...this.publishers.map((publisher) => directorySite(publisher, seed)),
      profileSite(addresses.register('profilehub'), entities, seed),
      spamSite(addresses.register('bestpicks'), topics, seed),
    ];
    this.byOrigin = new Map(this.sites.map((site) => [site.origin, site]));
    this.moved = new Map(entities.map(({ oldOrigin, origin }) => [oldOrigin, origin]));
    for (const entity of entities) {
      const key = nameKey(entity.record.name);
      this.byName.set(key, [...(this.byName.get(key) ?? []), entity]);
    }
  }

  siteAt(url: URL): Site | undefined {
    return this.byOrigin.get(originOf(url));
  }

  /** The origin to which a former domain now leads. */
  movedTo(url: URL): string | undefined {
    return this.moved.get(originOf(url));
  }

  /** A text fragment points at a name on someone else's page, so there the name decides. */
  recordOf({ name, url }: { name: string; url: string }): WebRecord | undefined {
    const address = URL.parse(url);
    const site = address && this.byOrigin.get(this.movedTo(address) ?? originOf(address));
    if (!address || !site) return undefined;
    if (!address.hash.includes(':~:text=')) return site.subjectOf(address)?.record;

    const named = this.byName.get(nameKey(name)) ?? [];
    const onPage = named.filter(
      (entity) => entity === site.subjectOf(address) || site.listedAt?.(address).includes(entity),
    );
    const likely = onPage.length > 0 ? onPage : named;
    return (likely.find(({ record }) => record.name === name) ?? likely[0])?.record;
  }
}
