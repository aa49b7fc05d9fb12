import { addUsage, NO_USAGE, type Usage, type Warning, type WorkContext } from '#contract';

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
