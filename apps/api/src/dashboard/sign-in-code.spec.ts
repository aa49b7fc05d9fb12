import { jest } from '@jest/globals';
import { CODE_MINUTES, SignInCode } from './sign-in-code.js';

afterEach(() => jest.useRealTimers());

test('a code opens once, and a wrong guess does not spoil it', () => {
  const code = new SignInCode();
  const tries = ['', new SignInCode().text, code.text, code.text];
  expect(tries.map((text) => code.spend(text))).toEqual([false, false, true, false]);
});

test('a code expires', () => {
  jest.useFakeTimers();
  const [early, late] = [new SignInCode(), new SignInCode()];
  jest.advanceTimersByTime(CODE_MINUTES * 60_000 - 1);
  expect(early.spend(early.text)).toBe(true);
  jest.advanceTimersByTime(1);
  expect(late.spend(late.text)).toBe(false);
});
