import type { FindAllResult } from '#contract';
import { type Client, RefusedError, runPath } from '../client.js';
import { say } from '../terminal/status-line.js';
import { cancelAndWait, follow } from './follow.js';
import { summary } from './summary.js';

/** Waits for a run's draft, and confirms it. A run that has a candidate is past its review, or never had one. */
export async function confirmDraft(client: Client, id: string): Promise<void> {
  const snapshot = await client.get<FindAllResult>(`${runPath(id)}/result`);
  if (snapshot.candidates.length > 0) return;
  if (snapshot.run.status.status !== 'action_required') {
    for await (const event of follow(client, snapshot)) {
      if (event.type === 'findall.candidate.generated') return;
      if (event.type === 'findall.status' && event.data.status.status === 'action_required') break;
    }
  }
  try {
    await client.post(`${runPath(id)}/confirm`);
  } catch (error) {
    // The run was cancelled or has failed meanwhile, which its report will say.
    if (error instanceof RefusedError && error.status === 409) return;
    // Nobody else would confirm it, and a run in review never times out.
    const run = await cancelAndWait(client, id).catch(() => null);
    if (run) say(...summary(run));
    throw error;
  }
}
