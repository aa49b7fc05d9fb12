import { LIMITS, type MonitorReport, type MonitorRun, type MonitorWebhookType } from '#contract';
import type { Message } from '#webhooks';

/** What a webhook is told of a round. A long report comes in parts, since receivers commonly refuse a body over 100 kB. */
export function messagesOf(run: MonitorRun, report: MonitorReport, metadata: object): Message[] {
  const parts = split(report);
  const message = (type: MonitorWebhookType, more: object = {}) => ({ type, data: { ...run, metadata, ...more } });
  const changes = parts.map((part, index) =>
    message('monitor.changes', { part: index + 1, parts: parts.length, ...part }),
  );
  // Silence would be taken to mean that there is nothing new.
  if (run.status === 'failed' || run.termination_reason === 'insufficient_funds')
    return [...changes, message('monitor.failed')];
  return parts.length > 0 ? changes : [message('monitor.no_changes', report)];
}

function split(report: MonitorReport): MonitorReport[] {
  const parts: MonitorReport[] = [];
  let [part, bytes]: [MonitorReport, number] = [{ new: [], changed: [] }, Infinity];
  const placeFor = (record: object) => {
    const size = Buffer.byteLength(JSON.stringify(record));
    if (bytes + size > LIMITS.monitorWebhookBytes) {
      [part, bytes] = [{ new: [], changed: [] }, 0];
      parts.push(part);
    }
    bytes += size;
    return part;
  };
  for (const record of report.new) placeFor(record).new.push(record);
  for (const record of report.changed) placeFor(record).changed.push(record);
  return parts;
}
