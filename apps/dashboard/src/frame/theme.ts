import { recall, remember } from './storage.js';

const ITEM = 'muster.theme';

export function applyTheme(): void {
  document.documentElement.dataset.theme = recall(ITEM) ?? '';
}

/** Switching back to the system's own theme follows the system again. */
export function switchTheme(): void {
  const { dataset } = document.documentElement;
  const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const next = (dataset.theme || system) === 'dark' ? 'light' : 'dark';
  dataset.theme = next === system ? '' : next;
  remember(ITEM, dataset.theme || null);
}
