import { messageOf } from '#contract';
import { OutOfTimeError, TimeBudget, untilAborted } from '#web';

export interface Diagnosis {
  check: string;
  status: 'ok' | 'note' | 'failed';
  message: string;
}

/** Runs one check within the deadline. `settings` names what to look at if there is no answer. */
export type Attempt = (
  check: string,
  settings: string,
  work: (signal: AbortSignal) => Promise<string>,
) => Promise<Diagnosis>;

export function attemptWithin(seconds: number, stop: AbortSignal): Attempt {
  return (check, settings, work) =>
    new TimeBudget(seconds * 1000, [stop])
      .spend((signal) => untilAborted(work(signal), signal))
      .then(
        (message) => ({ check, status: 'ok', message }),
        (error: unknown) =>
          failure(
            check,
            error instanceof OutOfTimeError
              ? `No answer in ${seconds} s. Check ${settings}, or raise --timeout.`
              : error,
          ),
      );
}

export function failure(check: string, cause: unknown): Diagnosis {
  return { check, status: 'failed', message: messageOf(cause).replace(/\s*\n\s*/g, ' ') };
}

export function note(check: string, message: string): Diagnosis {
  return { check, status: 'note', message };
}
