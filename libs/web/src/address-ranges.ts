import ipaddr from 'ipaddr.js';

export type Address = ipaddr.IPv4 | ipaddr.IPv6;
export type Range = [network: Address, prefixBits: number];

const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR('2000::/3');
const NAT64 = ipaddr.IPv6.parseCIDR('64:ff9b::/96');

/** Null for anything that is not an IP address. An IPv4-mapped address is the IPv4 address it stands for. */
export function parseAddress(host: string): Address | null {
  const bare = host.replace(/^\[(.*)\]$/, '$1');
  if (!ipaddr.isValid(bare)) return null;
  return ipaddr.process(bare);
}

export function isPublic(address: Address): boolean {
  if (address instanceof ipaddr.IPv4) return address.range() === 'unicast';
  const carried = carriedIPv4(address);
  if (carried) return isPublic(carried);
  return address.match(GLOBAL_IPV6) && address.range() === 'unicast';
}

export function isWithin(address: Address, [network, prefixBits]: Range): boolean {
  return address.kind() === network.kind() && address.match(network, prefixBits);
}

/** Gateways deliver NAT64 and 6to4 packets to the IPv4 address written inside the IPv6 one. */
function carriedIPv4(address: ipaddr.IPv6): ipaddr.IPv4 | null {
  const bytes = address.toByteArray();
  if (address.match(NAT64)) return new ipaddr.IPv4(bytes.slice(12));
  return address.range() === '6to4' ? new ipaddr.IPv4(bytes.slice(2, 6)) : null;
}
