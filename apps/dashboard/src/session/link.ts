import type { NewApiKey } from '#contract';
import { Client } from '../api/client.js';
import { keyState, setKeyState } from './key-store.js';

/** A link opened in a tab that already shows the dashboard changes only the fragment, and loads nothing. */
export function watchForSignInLink(): void {
  addEventListener('hashchange', tradeLink);
  tradeLink();
}

function tradeLink(): void {
  const code = /^#\/sign-in\/(.+)$/.exec(location.hash)?.[1];
  if (!code) return;
  history.replaceState(null, '', '#/');
  const { key } = keyState();
  setKeyState({ key, isTradingLink: true });
  new Client('').post<NewApiKey>('sign-in', { code }).then(
    (made) => setKeyState({ key: made.key }),
    // Whoever opens the link twice keeps the key that it gave the first time.
    (error: unknown) => setKeyState({ key, notice: (error as Error).message }),
  );
}
