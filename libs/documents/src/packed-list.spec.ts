import { PackedList } from './packed-list.js';

const itemsOf = (length: number) => Array.from({ length }, (_, index) => ({ index, text: `"é😀\n${index}` }));

test.each([0, 1, 2, 5_000])('%i items come back in order, again and again, and in another thread', (length) => {
  const items = itemsOf(length);
  const list = PackedList.from(items);
  expect([list.length, list.last]).toEqual([length, items.at(-1)]);
  expect([[...list], [...list]]).toEqual([items, items]);
  expect([...new PackedList(structuredClone(list.packed))]).toEqual(items);
});

test('an item may be filled in until the next one arrives', () => {
  const list = new PackedList<number[]>();
  const first: number[] = [];
  list.push(first);
  first.push(1);
  list.push([2]);
  expect([...list]).toEqual([[1], [2]]);
});
