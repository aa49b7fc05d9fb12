import { recall, remember } from '../frame/storage.js';

export interface KeyState {
  key: string | null;
  /** Why the key form is shown. */
  notice?: string;
  isTradingLink?: boolean;
}

const ITEM = 'muster.key';
const listeners = new Set<() => void>();
let state: KeyState = { key: recall(ITEM) };

export function keyState(): KeyState {
  return state;
}

export function setKeyState(next: KeyState): void {
  state = next;
  remember(ITEM, next.key);
  for (const listener of listeners) listener();
}

export function watchKeyState(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

// Signing out in one tab signs out the others.
addEventListener('storage', ({ key, newValue }) => {
  if (key === ITEM) setKeyState({ key: newValue });
});
