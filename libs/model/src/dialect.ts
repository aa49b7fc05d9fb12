import type { Complaint } from '#web';

type Extra = 'temperature' | 'reasoning_effort' | 'prompt_cache';

/** How one model on one server wants to be asked. */
export interface Dialect {
  format: 'json_schema' | 'json_object' | 'prompt';
  /** The server itself shows a `json_schema` to the model. Others only constrain the output with it, or ignore it. */
  showsSchema: boolean;
  /** The names for the output cap that have not been refused, the best first. */
  capNames: ('max_tokens' | 'max_completion_tokens')[];
  maxCap: number;
  /** Parameters that help but can be left out. */
  extras: Extra[];
}

export interface Adaptation {
  dialect: Dialect;
  /** The complaint was about this request's schema, so it teaches nothing about the server. */
  onlyThisCall?: boolean;
}

const FORMAT = /response.?format|json.?schema|json.?object|json mode|structured.output|guided.(json|decoding)/i;
const TOO_BIG = /too (many|large|big|complex|deep)|exceed|at most/i;
const CAP = /max_(completion_|output_|new_)?tokens|maxOutputTokens/i;
const CAP_VALUE = /too large|at most|range|less than|maximum|exceed|<=/i;
const SMALLEST_MAX_CAP = 512;

export function firstDialect(model: string, isOpenAi: boolean): Dialect {
  const shared = { format: 'json_schema', maxCap: Infinity, showsSchema: isOpenAi } as const;
  // A server that wants the newer name says so, while Ollama and DeepSeek ignore it without a word.
  // Ollama also samples at 1.0 unless it is given a temperature.
  if (!isOpenAi) return { ...shared, capNames: ['max_tokens', 'max_completion_tokens'], extras: ['temperature'] };

  const generation = Number(/^gpt-(\d+(\.\d+)?)/.exec(model)?.[1] ?? 0);
  const extras: Extra[] = [];
  if (generation >= 5 || /^o\d/.test(model)) extras.push('reasoning_effort');
  if (generation >= 5.6) extras.push('prompt_cache');
  return { ...shared, capNames: ['max_completion_tokens', 'max_tokens'], extras };
}

/** The dialect to try after a complaint, if the complaint is about the way of asking. Every step gives something up. */
export function adapt(dialect: Dialect, { message, param, codes }: Complaint, cap: number): Adaptation | undefined {
  const said = `${param} ${codes} ${message}`;
  const plainer: Dialect = { ...dialect, format: dialect.format === 'json_schema' ? 'json_object' : 'prompt' };

  if (dialect.format === 'json_schema') {
    if (/schema|grammar/i.test(said) && TOO_BIG.test(said)) return { dialect: plainer, onlyThisCall: true };
    if (/invalid[ _](json_)?schema/i.test(said)) return undefined;
  }
  const refused = dialect.extras.find((extra) => said.includes(extra));
  if (refused) return { dialect: { ...dialect, extras: dialect.extras.filter((extra) => extra !== refused) } };
  if (CAP.test(said)) return adaptCap(dialect, said, cap);
  return dialect.format !== 'prompt' && FORMAT.test(said) ? { dialect: plainer } : undefined;
}

function adaptCap(dialect: Dialect, said: string, cap: number): Adaptation | undefined {
  if (CAP_VALUE.test(said)) {
    const limits = (said.match(/\b\d+\b/g) ?? []).map(Number).filter((n) => n >= SMALLEST_MAX_CAP && n < cap);
    return limits.length > 0 ? { dialect: { ...dialect, maxCap: Math.min(...limits) } } : undefined;
  }
  return dialect.capNames.length > 1 ? { dialect: { ...dialect, capNames: dialect.capNames.slice(1) } } : undefined;
}
