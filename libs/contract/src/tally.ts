import type { Usage, Warning } from './findall.js';
import { addUsage, NO_USAGE } from './usage.js';
import type { WorkContext } from './work.js';

/** Collects what one piece of work spent and noticed. */
export class Tally implements WorkContext {
  usage: Usage = NO_USAGE;
  readonly warnings: Warning[] = [];

  constructor(readonly signal: AbortSignal) {}

  spend(usage: Partial<Usage>): void {
    this.usage = addUsage(this.usage, usage);
  }

  warn(warning: Warning): void {
    this.warnings.push(warning);
  }
}
