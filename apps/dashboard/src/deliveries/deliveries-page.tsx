import { useQuery } from '@tanstack/react-query';
import { Webhook } from 'lucide-react';
import type { Delivery, DeliveryAttempt, DeliveryPage, Monitor, RunPage } from '#contract';
import { type Client, MONITORS, RUNS } from '../api/client.js';
import { useList } from '../api/use-api.js';
import { Listing, ListPage } from '../controls/listing.js';
import { Empty } from '../controls/states.js';
import { useSession } from '../session/session.js';
import { count, labelOf, moment } from '../text/format.js';

const RECENT_RUNS = 30;
const TONES = { delivered: 'good', pending: 'warn', failed: 'bad' };

/** `id` is a run's or a monitor's. */
export function DeliveriesPage({ id }: { id?: string }) {
  return id ? <Deliveries id={id} /> : <Senders />;
}

function Senders() {
  const { client } = useSession();
  const senders = useQuery({ queryKey: ['senders'], queryFn: ({ signal }) => findSenders(client, signal) });
  return (
    <ListPage
      title="Webhook deliveries"
      about={`Monitors with a webhook, and those of the last ${RECENT_RUNS} runs that sent one. An older run links to its own.`}
    >
      <Listing
        list={senders}
        keyOf={({ id }) => id}
        empty={
          <Empty icon={Webhook} title="No webhooks yet">
            <p>Give a run or a monitor a webhook, and every delivery and attempt shows here.</p>
          </Empty>
        }
        columns={{
          Objective: ({ id, objective }) => (
            <a className="row-link" href={`#/deliveries/${id}`}>
              {objective}
            </a>
          ),
          Kind: ({ kind }) => kind,
          Created: ({ created_at }) => moment(created_at),
        }}
      />
    </ListPage>
  );
}

/** The API lists deliveries by their sender, and a run does not say whether it has a webhook. */
async function findSenders(client: Client, signal: AbortSignal) {
  const [{ runs }, { monitors }] = await Promise.all([
    client.get<RunPage>(`${RUNS}?limit=${RECENT_RUNS}`, signal),
    client.get<{ monitors: Monitor[] }>(MONITORS, signal),
  ]);
  const firsts = await Promise.all(
    runs.map(({ findall_id }) => client.get<DeliveryPage>(`${RUNS}/${findall_id}/deliveries?limit=1`, signal)),
  );
  return [
    ...monitors
      .filter(({ webhook }) => webhook)
      .map((monitor) => ({ ...monitor, id: monitor.monitor_id, kind: 'Monitor' })),
    ...runs
      .filter((_, index) => firsts[index]?.deliveries.length)
      .map((run) => ({ ...run, id: run.findall_id, kind: 'Run' })),
  ];
}

function Deliveries({ id }: { id: string }) {
  const [kind, path] = id.startsWith('monitor_') ? ['monitor', MONITORS] : ['run', RUNS];
  const deliveries = useList<Delivery>(`${path}/${id}/deliveries`, 'deliveries', 4_000);
  return (
    <ListPage
      title="Webhook deliveries"
      about={`What this ${kind} has sent, oldest first.`}
      action={
        <a className="button plain" href={`#/${kind}s/${id}`}>
          Open the {kind}
        </a>
      }
    >
      <Listing
        list={deliveries}
        keyOf={({ webhook_id }) => webhook_id}
        empty={
          <Empty icon={Webhook} title="Nothing has been sent">
            <p>This {kind} has no webhook, or no event that it asks for has happened yet.</p>
          </Empty>
        }
        columns={{
          Event: ({ type, webhook_id, attempts }) => (
            <details>
              <summary>
                <strong>{type}</strong>
              </summary>
              <p className="hint">{webhook_id}</p>
              {attempts.map((attempt) => (
                <p key={attempt.at} className="hint">
                  {moment(attempt.at)}: {answerTo(attempt)}, after {count(attempt.duration_ms)} ms
                </p>
              ))}
            </details>
          ),
          Status: ({ status }) => <span className={`pill dotted ${TONES[status]}`}>{labelOf(status)}</span>,
          Attempts: ({ attempts }) => count(attempts.length),
          'Last answer': ({ attempts }) => attempts.slice(-1).map(({ status_code }) => status_code ?? 'No reply'),
          'Last attempt': ({ attempts }) => attempts.slice(-1).map(({ at }) => moment(at)),
          'Next attempt': ({ next_attempt_at }) => (next_attempt_at ? moment(next_attempt_at) : 'None'),
        }}
      />
    </ListPage>
  );
}

function answerTo({ status_code, error }: DeliveryAttempt): string {
  return error ?? `answered ${status_code ?? 'nothing'}`;
}
