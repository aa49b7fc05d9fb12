import type { UnreadCause } from '#contract';

export interface PageFailure {
  cause: UnreadCause;
  reason: string;
  /** The page may be readable later. */
  transient: boolean;
}

const REASONS: Partial<Record<UnreadCause, string>> = {
  bot_wall: 'The site shows a check for robots instead of the page.',
  consent_wall: 'The site asks for consent instead of showing the page.',
  login_wall: 'The site asks for a login instead of showing the page.',
  parked: 'The domain is parked, or shows only a placeholder.',
  not_found: 'The site says that there is no such page.',
  needs_browser:
    'The page needs JavaScript. A browser would help: install Chromium or set MUSTER_CHROMIUM, and leave MUSTER_RENDER on.',
  empty: 'The page has no text.',
  redirect_loop: 'The site redirects in a loop, or too often.',
};

/** For a reply that is not the page. */
export function obstructed(cause: UnreadCause): PageFailure {
  return { cause, reason: REASONS[cause] ?? 'The page cannot be read.', transient: false };
}
