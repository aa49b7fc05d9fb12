import { Buckets } from './buckets.js';
import type { EntityKind } from './entity-kind.js';
import type { Place } from './entity-place.js';
import { type Variant, variantsOf } from './name-variants.js';
import { type Placed, placesAgree } from './same-entity.js';

interface Side extends Placed<Place> {
  variant: Variant;
}

/** Finds an entity under a name that its own implies: a former name, another spelling or a short form. */
export class VariantIndex<T> {
  private readonly entries = new Buckets<Side & { value: T }>();

  constructor(private readonly kind: EntityKind) {}

  add(text: string, { name, place }: Placed<Place>, value: T): void {
    for (const variant of variantsOf(text, name, this.kind))
      this.entries.add(variant.name.key, { name: variant.name, place, variant, value });
  }

  find(text: string, { name, place }: Placed<Place>): T | undefined {
    for (const variant of variantsOf(text, name, this.kind)) {
      const side = { name: variant.name, place, variant };
      const found = this.entries.get(variant.name.key).find((other) => areOne(side, other) || areOne(other, side));
      if (found) return found.value;
    }
    return undefined;
  }
}

/** Both sides have one key. Two derived names seldom match: the ACS of chemists is not the ACS of surgeons. */
function areOne(derived: Side, whole: Side): boolean {
  const { place, name, variant } = derived;
  // A group's page stands for its short name, so there "Acme Technology" is "Acme Group".
  const isGroupPage =
    whole.variant.relation === 'without group' && place.kind === 'web' && place.page === whole.place.page;
  if ((whole.variant.relation !== 'whole' && !isGroupPage) || !placesAgree(derived, whole)) return false;
  const labels = place.kind === 'web' ? place.labels : [];
  const shareSite = place.kind === 'web' && whole.place.kind === 'web';
  switch (variant.relation) {
    case 'whole':
    case 'carried':
      return true;
    case 'without group':
      // With a legal form the short name is complete, and MAN SE is not Man Group plc.
      return shareSite || !whole.name.legalForm || labels.includes(name.key);
    case 'without trade':
      // On an inner page, "Acme Energy" may be a division of Acme.
      return place.kind === 'web' && place.steps.length === 0 && (shareSite || labels.includes(name.key));
    case 'without leading form':
      if (shareSite || whole.name.legalForm === variant.dropped) return true;
      if (labels.some((label) => label.startsWith(variant.dropped + name.key.slice(0, 1)))) return false;
      return name.words.length > 1 || labels.some((label) => label.startsWith(name.key));
  }
}
