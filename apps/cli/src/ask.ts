import { type Command, InvalidArgumentError } from 'commander';
import type { Client } from './client.js';

export interface Shown {
  json?: boolean;
}

/** A subcommand that prints a reply of the API, in words or as it came. */
export function subcommand(parent: Command, usage: string, description: string): Command {
  return parent.command(usage).description(description).option('--json', "print the API's reply as JSON");
}

/** Asks the running server, or one that is started for the purpose, and prints its reply. */
export async function ask<Reply>(
  { json }: Shown,
  request: (client: Client) => Promise<Reply>,
  inWords: (reply: Reply) => string,
): Promise<void> {
  const { withServer } = await import('./connect.js');
  const reply = await withServer({ worker: false }, request);
  console.log(json ? JSON.stringify(reply, null, 2) : inWords(reply));
}

export function readNumber(text: string): number {
  const number = Number(text.replace(/^\$/, ''));
  if (text.trim() !== '' && Number.isFinite(number)) return number;
  throw new InvalidArgumentError('It must be a number.');
}

/** Commander turns a null value into an empty string, so "none" is kept as it is until `orNull`. */
export type Limit = number | 'none';

export function readLimit(text: string): Limit {
  return text === 'none' ? text : readNumber(text);
}

export function orNull<T>(value: T | 'none'): T | null {
  return value === 'none' ? null : value;
}
