import { Check, CircleHelp, X } from 'lucide-react';
import type { Candidate, MatchStatus, Verdict } from '#contract';
import { labelOf, valueText } from '../text/format.js';
import { siteOf } from '../text/links.js';
import { absenceOf, type Column, fieldOf } from './columns.js';

const VERDICT_ICONS = { met: Check, not_met: X, unknown: CircleHelp };

const STATUSES: Record<MatchStatus, [text: string, tone: string]> = {
  matched: ['Match', 'good'],
  unmatched: ['No match', ''],
  generated: ['Not judged', ''],
  discarded: ['Discarded', 'warn'],
};

export function VerdictMark({ verdict }: { verdict: Verdict }) {
  const Icon = VERDICT_ICONS[verdict];
  return (
    <span className={`verdict ${verdict}`} role="img" aria-label={labelOf(verdict)} title={labelOf(verdict)}>
      <Icon />
    </span>
  );
}

export function MatchPill({ status }: { status: MatchStatus }) {
  const [text, tone] = STATUSES[status];
  return <span className={`pill ${tone}`}>{text}</span>;
}

export function NameCell({ row, number, isActive }: { row: Candidate; number: number; isActive: boolean }) {
  const { name, url, match_status } = row;
  const isPlain = match_status === 'matched' || (match_status === 'generated' && isActive);
  return (
    <>
      <span className="ordinal">{number}</span>
      <span className="name clip">{name}</span>
      {isPlain ? <span className="site clip">{siteOf(url)}</span> : <MatchPill status={match_status} />}
    </>
  );
}

export function FieldCell({ row, column, isActive }: { row: Candidate; column: Column; isActive: boolean }) {
  const field = fieldOf(row, column.name);
  if (!field) {
    const isComing = isActive && row.match_status === (column.type === 'enrichment' ? 'matched' : 'generated');
    return isComing && <span className="shimmer" role="img" aria-label="In progress" />;
  }
  const text = valueText(field.value);
  if (field.type === 'enrichment')
    return text ? <span className="clip">{text}</span> : <span className="faint">{absenceOf(row, column.name)}</span>;
  return (
    <>
      <VerdictMark verdict={field.verdict} />
      <span className={text ? 'clip' : 'faint'}>{text || labelOf(field.verdict)}</span>
    </>
  );
}
