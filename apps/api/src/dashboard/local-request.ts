import type { IncomingHttpHeaders } from 'node:http';

const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/;
const PROXY_HEADER = /^(forwarded|via|x-real-ip|x-forwarded-.*)$/;

export function isLoopback(host: string): boolean {
  return LOOPBACK.test(host);
}

/**
 * Whether the dashboard itself sent this, from a loopback address and through no proxy. The socket's address cannot
 * tell, since a reverse proxy and a page that has rebound its own name both connect from this machine.
 */
export function isFromLocalPage(headers: IncomingHttpHeaders): boolean {
  const { host = '', origin } = headers;
  return (
    isLoopback(host.replace(/:\d+$/, '')) &&
    origin === `http://${host}` &&
    !Object.keys(headers).some((name) => PROXY_HEADER.test(name))
  );
}
