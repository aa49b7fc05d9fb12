import type { RunStatus } from '#contract';

export const EXIT = { done: 0, error: 1, cancelled: 3, interrupted: 130 } as const;

export const EXIT_HELP = `Exit codes:
  ${EXIT.done}    done; a run completed, even with no match or at its cost cap
  ${EXIT.error}    an error, or the run failed
  ${EXIT.cancelled}    the run was cancelled from elsewhere
  ${EXIT.interrupted}  Ctrl-C`;

/** For a command that waited for a run to end. */
export function exitCodeOf(status: RunStatus): number {
  if (status === 'failed') return EXIT.error;
  return status === 'cancelled' ? EXIT.cancelled : EXIT.done;
}
