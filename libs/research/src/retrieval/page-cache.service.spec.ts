import { PageCache } from './page-cache.service.js';

const SOURCE = { id: 'src_1' };

function cacheHolding(sourceId: string | null, details: object) {
  const db = { page: { findUnique: async () => ({ sourceId, details, fetchedAt: new Date() }) } };
  return new PageCache(db as never, { read: async () => [SOURCE] } as never, { pageMaxAgeMs: 60_000 } as never);
}

test('a page that was stored without being told from a wall is not served', async () => {
  const details = { links: [], next: null };
  expect(await cacheHolding('src_1', details).get('w', 'u')).toBeNull();
  expect(await cacheHolding('src_1', { ...details, isChecked: true }).get('w', 'u')).toEqual({
    source: SOURCE,
    ...details,
  });
});
