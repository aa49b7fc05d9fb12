import { resolve } from 'node:path';
import type { Tier } from '#model';
import { InputError, oneOf, readArgs, wholeNumber } from '../command.js';

export const PARTS = ['collection', 'web', 'hostile', 'coverage', 'identity', 'pages', 'attribution'] as const;
export type Part = (typeof PARTS)[number];

const TIERS = ['base', 'core', 'pro'] as const;
const JUDGES = ['gold'] as const;

export interface Options {
  folder: string;
  /** Unset: every part for which the folder has data. */
  only?: Part[];
  /** Unset: the user's model, if there is one. */
  judge?: (typeof JUDGES)[number];
  kind?: string;
  query?: number;
  generator: Tier;
  seed: number;
  json: boolean;
}

export const USAGE = `Usage: npm run eval -- DIR [options]

Scores Muster with the model that your settings name, and so spends money if that model costs any.
With no model set, it uses the rules judge on collections and a stand-in model on the loopback web.

DIR holds any of:
  NAME/records.jsonl       {name, url, text}
  NAME/queries.jsonl       {kind, objective, entity_type, match_conditions, gold: [url], undecided: [url]}
                           and for --judge gold, one list for each condition in {met: [[url]], wordings: [[text]]}
  identity/pairs.jsonl     {kind, same, a: {name, url}, b: {name, url}}
  pages/expected.jsonl     {file, url, with: [text], without: [text]}, beside the saved pages
  attribution/texts.jsonl  {text, cases: [{entity, sentence, about: "own" or "other"}]}

Options:
  --only PARTS       any of ${PARTS.join(',')}
  --judge gold       score collections with a judge that has the answers, in place of any model
  --kind KIND        only queries of this kind
  --query N          only the Nth query of each queries.jsonl
  --generator NAME   ${TIERS.join(', ')} (default core)
  --seed N           which loopback web to generate (default 1)
  --json             print every figure as JSON, with the names missed and wrongly matched`;

const FLAGS = {
  only: { type: 'string' },
  judge: { type: 'string' },
  kind: { type: 'string' },
  query: { type: 'string' },
  generator: { type: 'string', default: 'core' },
  seed: { type: 'string', default: '1' },
  json: { type: 'boolean', default: false },
  help: { type: 'boolean', short: 'h' },
} as const;

/** Null when help is asked for. A relative DIR is taken from `cwd`. */
export function readOptions(args: string[], cwd: string): Options | null {
  const { values, positionals } = readArgs({ args, allowPositionals: true, options: FLAGS }, USAGE);
  if (values.help) return null;
  if (positionals.length !== 1) throw new InputError(`Name one data folder.\n\n${USAGE}`);
  const only = values.only?.split(',').map((part) => oneOf(PARTS, part.trim(), '--only'));
  const judge = values.judge === undefined ? undefined : oneOf(JUDGES, values.judge, '--judge');
  if (judge && only?.some((part) => part !== 'collection'))
    throw new InputError('--judge gold scores only collections. Leave out --only.');
  return {
    folder: resolve(cwd, positionals[0]),
    only: judge ? ['collection'] : only,
    judge,
    kind: values.kind,
    query: values.query === undefined ? undefined : wholeNumber(values.query, '--query'),
    generator: oneOf(TIERS, values.generator, '--generator'),
    seed: wholeNumber(values.seed, '--seed'),
    json: values.json,
  };
}
