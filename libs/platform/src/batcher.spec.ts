import { Batcher, lookUpBy } from './batcher.js';

const turn = () => new Promise(setImmediate);

describe('Batcher', () => {
  it('puts what comes during a batch into the next, and answers each with its own result', async () => {
    const batches: number[][] = [];
    let finish = () => {};
    const batcher = new Batcher(async (items: number[]) => {
      if (batches.push(items) === 1) await new Promise<void>((resolve) => (finish = resolve));
      return items.map((item) => 10 * item);
    });
    const first = batcher.add(1);
    await turn();
    const later = [batcher.add(2), batcher.add(3)];
    finish();
    expect(await Promise.all([first, ...later])).toEqual([10, 20, 30]);
    expect(batches).toEqual([[1], [2, 3]]);
  });

  it('keeps lines apart', async () => {
    const batcher = new Batcher(async (items: string[]) => items.map(() => items.join('')));
    const added = [batcher.add('a', 'one'), batcher.add('b', 'other'), batcher.add('c', 'one')];
    expect(await Promise.all(added)).toEqual(['ac', 'b', 'ac']);
  });

  it('fails only the item that is to blame', async () => {
    const batcher = new Batcher(async (items: string[]) => items.map((item) => JSON.parse(item)));
    const ends = await Promise.allSettled(['1', '{', '3'].map((item) => batcher.add(item)));
    expect(ends.map((end) => (end.status === 'fulfilled' ? end.value : 'failed'))).toEqual([1, 'failed', 3]);
  });

  it('does not try each item again while the database is away', async () => {
    let tries = 0;
    const batcher = new Batcher(async () => {
      tries++;
      throw new Error('Connection terminated unexpectedly');
    });
    const ends = await Promise.allSettled([batcher.add(1), batcher.add(2)]);
    expect([tries, ...ends.map(({ status }) => status)]).toEqual([1, 'rejected', 'rejected']);
  });

  it('goes on past a batch that never ends', async () => {
    const batcher = new Batcher((items: string[]) => new Promise<string[]>((end) => items[0] !== 'hang' && end(items)));
    void batcher.add('hang');
    await turn();
    expect(await batcher.add('next')).toBe('next');
  });

  it('looks each key up once', async () => {
    const asked: string[][] = [];
    const rows = lookUpBy<{ id: string }>(
      ({ id }) => id,
      async (ids) => (asked.push(ids), [{ id: 'a' }]),
    );
    expect(await Promise.all(['b', 'a', 'a'].map((id) => rows.add(id)))).toEqual([undefined, { id: 'a' }, { id: 'a' }]);
    expect(asked).toEqual([['b', 'a']]);
  });
});
