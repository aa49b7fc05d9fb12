import type { Command } from 'commander';
import type { Client } from './client.js';
import { withServer } from './connect.js';
import { type Target, withTarget } from './flags.js';
import { asJson } from './terminal/text.js';

export interface Shown extends Target {
  json?: boolean;
}

/** A subcommand that prints a reply of the API, in words or as it came. */
export function subcommand(parent: Command, usage: string, description: string): Command {
  return withTarget(parent.command(usage).description(description).option('--json', "print the API's reply as JSON"));
}

/** Asks the running server, or one that is started for the purpose, and prints its reply. */
export async function ask<Reply>(
  options: Shown & { worker?: boolean },
  request: (client: Client) => Promise<Reply>,
  inWords: (reply: Reply) => string,
): Promise<void> {
  const reply = await withServer(options, request);
  console.log(options.json ? asJson(reply) : inWords(reply));
}
