import type { ModelCall } from '../../test/stand-ins/model-server.js';
import { decimal, table } from '../table.js';

/** As the model stand-in counts them. */
const CHARS_A_TOKEN = 4;

/** Where the tokens go, by prompt. */
export class TokenProfile {
  private readonly sums = new Map<string, number[]>();

  add({ name, model, instructions, input }: ModelCall, reply: object): void {
    const key = `${name} on ${model}`;
    const figures = [1, ...[instructions, input, JSON.stringify(reply)].map(({ length }) => length / CHARS_A_TOKEN)];
    const before = this.sums.get(key);
    this.sums.set(
      key,
      figures.map((figure, column) => figure + (before?.[column] ?? 0)),
    );
  }

  text(matches: number): string {
    return table(
      'For each match',
      ['Prompt', 'Calls', 'Tokens of instructions', 'Of other input', 'Of output'],
      [...this.sums].map(([key, sums]) => [key, ...sums.map((sum, column) => decimal(sum / matches, column ? 0 : 2))]),
    );
  }
}
