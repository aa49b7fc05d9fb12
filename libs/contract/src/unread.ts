import type { Integer } from './scalars.js';

/** Why a page could not be read. */
export const UNREAD_CAUSES = [
  'bot_wall',
  'consent_wall',
  'login_wall',
  'parked',
  /** A 404, a 410, or a page that says as much with a 200. */
  'not_found',
  'needs_browser',
  'empty',
  'redirect_loop',
  'tls',
  'robots',
  /** Any other lasting 4xx. */
  'refused',
  /** DNS, the connection, a timeout or a 5xx. */
  'unreachable',
  /** A file that cannot be parsed. */
  'unreadable',
  /** The source policy or the address guard. */
  'off_limits',
] as const;

export type UnreadCause = (typeof UNREAD_CAUSES)[number];

/** How many pages of a run could not be read, by cause. A cause with none is left out. */
export type UnreadPages = Partial<Record<UnreadCause, Integer>>;

const PHRASES: Record<UnreadCause, string> = {
  bot_wall: 'behind a check for robots',
  consent_wall: 'behind a request for consent',
  login_wall: 'behind a login',
  parked: 'on a parked domain',
  not_found: 'not found',
  needs_browser: 'drawn by scripts, which Chromium could run',
  empty: 'empty',
  redirect_loop: 'in a loop of redirects',
  tls: 'with no secure connection',
  robots: 'forbidden by robots.txt',
  refused: 'refused by the site',
  unreachable: 'unreachable',
  unreadable: 'in a form that cannot be read',
  off_limits: 'at an address that is not allowed',
};

export function describeUnread(pages: UnreadPages): string {
  const counts = UNREAD_CAUSES.flatMap((cause) => (pages[cause] ? { cause, count: pages[cause] } : []));
  const total = counts.reduce((sum, { count }) => sum + count, 0);
  const causes = counts.sort((a, b) => b.count - a.count).map(({ cause, count }) => `${count} ${PHRASES[cause]}`);
  return `${total} ${total === 1 ? 'page' : 'pages'} could not be read: ${causes.join('; ')}.`;
}
