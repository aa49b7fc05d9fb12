import type { ServerConfig } from './toolbox.js';

const CREDENTIAL_NAME = /auth|key|token|secret|pass|pwd|cookie|sig|cred/i;
/** Hiding the "2" of `X-Api-Version: 2` would blank out every 2 in every result. */
const SHORTEST_UNLABELLED = 8;

/** Every form in which a server might echo its headers or the query of its URL. */
export function secretsOf({ url, headers }: Pick<ServerConfig, 'url' | 'headers'>): string[] {
  const { search, searchParams } = new URL(url);
  const asWritten = search
    .slice(1)
    .split('&')
    .map((pair) => [pair.replace(/=.*/s, ''), pair.replace(/^.*?=/s, '')] as const);
  const values = [...Object.entries(headers), ...searchParams, ...asWritten].flatMap(([name, given]) => {
    const value = given.trim();
    const isLong = (text: string) => text.length >= SHORTEST_UNLABELLED;
    if (!CREDENTIAL_NAME.test(name)) return [value, tokenIn(value)].filter(isLong);
    return [value, tokenIn(value), ...loginIn(value), ...pairValuesIn(value).filter(isLong)];
  });
  const forms = values.flatMap((value) => [
    value,
    encodeURIComponent(value.toWellFormed()),
    JSON.stringify(value).slice(1, -1),
    JSON.stringify(value).slice(1, -1).replaceAll('/', '\\/'),
  ]);
  return [...new Set(forms)].filter(Boolean);
}

function tokenIn(value: string): string {
  return value.replace(/^(?:bearer|basic|token|api-?key) +/i, '');
}

/** The key is the password, or the user name when there is none. */
function loginIn(value: string): string[] {
  if (!/^basic /i.test(value)) return [];
  const login = Buffer.from(tokenIn(value), 'base64').toString();
  return [login, login.replace(/:$/, '').replace(/^.*?:/s, '')];
}

/** The values in a cookie, or in `Token id="...", secret="..."`. */
function pairValuesIn(value: string): string[] {
  return [...value.matchAll(/="?([^";,\s]+)/g)].map(([, inner = '']) => inner);
}
