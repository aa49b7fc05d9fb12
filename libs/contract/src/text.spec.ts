import { clip, isStorable, toStorable } from './text.js';

test('clipping never splits an emoji', () => {
  expect(clip('ab😀', 3)).toBe('ab');
  expect(clip('ab😀c', 4)).toBe('ab😀');
  expect(clip('abc', 2)).toBe('ab');
});

test('NUL and half surrogates are recognised and cleaned', () => {
  expect(['a\0b', 'a\ud83d', 'a😀'].map(isStorable)).toEqual([false, false, true]);
  expect(toStorable('a\0b\ud83d')).toBe('ab\ufffd');
});
