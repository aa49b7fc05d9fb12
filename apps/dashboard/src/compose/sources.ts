import type { CollectionList } from '#contract';

/** Leaves out the sample, and those that `muster find` makes for its own uploads. */
export function ownCollections({ collections }: CollectionList): string[] {
  return collections.map(({ name }) => name).filter((name) => name !== 'sample' && !name.startsWith('_'));
}
