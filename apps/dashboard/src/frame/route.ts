import { useEffect, useSyncExternalStore } from 'react';

function watchHash(listener: () => void): () => void {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

/** The id goes into the paths of requests, so an address with anything but an id there leads nowhere. */
export function useRoute(): { section: string; id?: string } {
  const hash = useSyncExternalStore(watchHash, () => location.hash);
  const [, section = 'unknown', id] = /^#?\/?([a-z]*)(?:\/([\w-]+))?\/?$/.exec(hash) ?? [];
  return { section: section || 'new', id };
}

export function goTo(path: string): void {
  location.hash = `#/${path}`;
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Muster`;
  }, [title]);
}
