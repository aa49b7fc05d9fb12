const PRODUCT_TOKEN = 'muster';
const MAX_CRAWL_DELAY_MS = 2_000;
/** Wildcard rules take up to their length times the path's. Beyond this, a URL is forbidden instead of checked. */
const MAX_COMPARISONS = 50_000_000;

interface Rule {
  allows: boolean;
  length: number;
  /** The text between the wildcards. */
  pieces: string[];
  isAnchored: boolean;
}

interface Group {
  agents: Set<string>;
  rules: Rule[];
  delaySeconds: number;
  /** Once it has a rule, even an empty one, the next User-agent line starts another group. */
  isClosed: boolean;
}

/** What one robots.txt (RFC 9309) asks of Muster. */
export class RobotsRules {
  readonly crawlDelayMs: number;
  /** The first that matches decides. */
  private readonly rules: Rule[];
  private readonly wildcardChars: number;

  constructor(text: string) {
    const groups = groupsIn(text);
    const named = groups.filter(({ agents }) => agents.has(PRODUCT_TOKEN));
    const binding = named.length > 0 ? named : groups.filter(({ agents }) => agents.has('*'));
    const delaySeconds = binding.reduce((longest, group) => Math.max(longest, group.delaySeconds), 0);
    this.crawlDelayMs = Math.min(delaySeconds * 1000, MAX_CRAWL_DELAY_MS);
    this.rules = binding
      .flatMap(({ rules }) => rules)
      .sort((a, b) => b.length - a.length || Number(b.allows) - Number(a.allows));
    this.wildcardChars = this.rules.reduce((sum, { pieces, length }) => sum + (pieces.length > 1 ? length : 0), 0);
  }

  get size(): number {
    return this.rules.length;
  }

  allows({ pathname, search }: URL): boolean {
    if (pathname === '/robots.txt') return true;
    const path = canonical(pathname + search);
    if (this.wildcardChars * path.length > MAX_COMPARISONS) return false;
    return this.rules.find((rule) => matches(rule, path))?.allows ?? true;
  }
}

function groupsIn(text: string): Group[] {
  const groups: Group[] = [];
  for (const line of text.split(/[\r\n]/)) {
    const [, name = '', written = ''] = /^([^:#]*):([^#]*)/.exec(line) ?? [];
    const [field, value] = [name.trim().toLowerCase(), written.trim()];
    if (field === 'user-agent' && (groups.at(-1)?.isClosed ?? true)) {
      groups.push({ agents: new Set(), rules: [], delaySeconds: 0, isClosed: false });
    }
    const group = groups.at(-1);
    if (!group) continue;
    if (field === 'user-agent') group.agents.add(/^(\*(?!\S)|[a-z_-]*)/.exec(value.toLowerCase())?.[0] ?? '');
    if (field === 'crawl-delay') group.delaySeconds = Number(value) || 0;
    if (field === 'allow' || field === 'disallow') {
      group.isClosed = true;
      if (value) group.rules.push(ruleFor(value, field === 'allow'));
    }
  }
  return groups;
}

function ruleFor(pattern: string, allows: boolean): Rule {
  const isAnchored = pattern.endsWith('$');
  const pieces = (isAnchored ? pattern.slice(0, -1) : pattern).split(/\*+/).map(canonical);
  return { allows, pieces, isAnchored, length: pieces.join('*').length + Number(isAnchored) };
}

/** The earliest place for each piece is always the best, so no pattern can make this backtrack. */
function matches({ pieces, isAnchored }: Rule, path: string): boolean {
  let end = 0;
  for (const [index, piece] of pieces.entries()) {
    const mustEndPath = isAnchored && index === pieces.length - 1;
    const start = mustEndPath ? path.length - piece.length : index === 0 ? 0 : path.indexOf(piece, end);
    if (start < end || (index === 0 && start > 0) || !path.startsWith(piece, start)) return false;
    end = start + piece.length;
  }
  return true;
}

/** One spelling for a path: unreserved characters plain, separators as they were written, and the rest escaped. */
function canonical(path: string): string {
  return path.replace(/%[\da-f]{2}|[^\w.~:/?@!&()+,;=[\]-]/giu, (found) => {
    if (!/^%../.test(found)) return Buffer.from(found).toString('hex').toUpperCase().replace(/../g, '%$&');
    const character = String.fromCharCode(parseInt(found.slice(1), 16));
    return /[\w.~-]/.test(character) ? character : found.toUpperCase();
  });
}
