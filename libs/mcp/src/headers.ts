import { LIMITS } from '#contract';

/** HTTP and the protocol set these themselves. */
const RESERVED =
  /^(?:host|content-length|transfer-encoding|connection|keep-alive|upgrade|expect|te|trailer|last-event-id|mcp-(?:session-id|protocol-version|method|name))$/;

/** Why these headers cannot be sent, or null. It repeats nothing that may be secret, as a malformed name may be. */
export function headerFault(headers: Record<string, unknown>): string | null {
  const entries = Object.entries(headers);
  if (entries.length > LIMITS.mcpHeaders) return `must have at most ${LIMITS.mcpHeaders} headers`;
  const seen = new Set<string>();
  for (const [index, [name, value]] of entries.entries()) {
    if (!/^[\w!#$%&'*+.^`|~-]{1,200}$/.test(name))
      return `the name of header ${index + 1} is not valid. Write headers as {"Authorization": "Bearer ..."}`;
    const plain = name.toLowerCase();
    if (RESERVED.test(plain)) return `${name} is set by Muster. Remove it`;
    if (seen.has(plain)) return `${name} is given twice`;
    seen.add(plain);
    if (typeof value !== 'string') return `${name} must be a string`;
    if (value.length > LIMITS.mcpHeaderChars) return `${name} must be at most ${LIMITS.mcpHeaderChars} characters`;
    if (/[^\t -~]/.test(value)) return `${name} must be printable ASCII, on one line`;
  }
  return null;
}
