import { useEffect, useState } from 'react';
import type { FindAllRun, Waiting } from '#contract';
import { RUNS } from '../api/client.js';
import { useGet } from '../api/use-api.js';
import { Notice } from '../controls/states.js';
import { timeOfDay } from '../text/format.js';

export function WaitingNotice({ id, waiting }: { id: string; waiting: Waiting }) {
  // The stream tells of a later try only with a heartbeat. The side panel keeps this reply fresh.
  const polled = useGet<FindAllRun>(`${RUNS}/${id}`).data?.waiting;
  const latest = polled && polled.next_try > waiting.next_try ? polled : waiting;
  return (
    <Notice tone="warn">
      <p>
        <strong>Waiting since {timeOfDay(latest.since)}.</strong> {latest.reason}
      </p>
      <p>
        The run keeps what it has found, and goes on by itself. <NextTry waiting={latest} />
      </p>
    </Notice>
  );
}

/** Its role keeps a screen reader from reading out every second. */
export function NextTry({ waiting }: { waiting: Waiting }) {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1_000);
    return () => clearInterval(timer);
  }, []);
  const seconds = Math.ceil((Date.parse(waiting.next_try) - now) / 1_000);
  const wait = seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
  return <span role="timer">{seconds > 0 ? `Next try in ${wait}.` : 'Trying again now.'}</span>;
}
