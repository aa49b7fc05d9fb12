import { ChevronDown, Sparkles, X } from 'lucide-react';
import type { Candidate, FieldBasis } from '#contract';
import { Button } from '../controls/button.js';
import { OutsideLink } from '../controls/outside-link.js';
import { Notice } from '../controls/states.js';
import { MatchPill, VerdictMark } from '../table/cells.js';
import { absenceOf, type Column, fieldOf } from '../table/columns.js';
import { labelOf, valueText } from '../text/format.js';
import { CitedSource } from './cited-source.js';

interface EvidenceProps {
  candidate: Candidate;
  columns: Column[];
  /** The one whose basis is unfolded. */
  field?: string;
  onPick: (field?: string) => void;
  onClose: () => void;
}

export function Evidence({ candidate, columns, field, onPick, onClose }: EvidenceProps) {
  const { candidate_id, name, url, description, match_status, discard_reason, basis } = candidate;
  return (
    <aside className="side evidence" aria-label="Evidence">
      <section>
        <div className="row tight">
          <h2>{name}</h2>
          <MatchPill status={match_status} />
          <Button kind="quiet" icon={X} label="Close the evidence" onClick={onClose} />
        </div>
        <OutsideLink url={url} />
        {field === undefined && description && <p className="muted">{description}</p>}
        {discard_reason && <Notice tone="warn">{discard_reason}</Notice>}
        {match_status === 'generated' && <Notice tone="info">This candidate has no verdict yet.</Notice>}
      </section>
      {columns.map((column) => {
        const output = fieldOf(candidate, column.name);
        if (!output) return null;
        const isOpen = column.name === field;
        const why = basis?.find((entry) => entry.field === column.name);
        const value =
          valueText(output.value) ||
          (output.type === 'enrichment' ? absenceOf(candidate, column.name) : labelOf(output.verdict));
        return (
          <div key={candidate_id + column.name} className="finding" ref={isOpen ? reveal : undefined}>
            <button aria-expanded={isOpen} onClick={() => onPick(isOpen ? undefined : column.name)}>
              {output.type === 'enrichment' ? (
                <span className="verdict">
                  <Sparkles />
                </span>
              ) : (
                <VerdictMark verdict={output.verdict} />
              )}
              <span>
                <small>{column.description ?? labelOf(column.name)}</small>
                <span className={isOpen ? '' : 'clip'}>{value}</span>
              </span>
              <ChevronDown />
            </button>
            {isOpen && why && <Basis basis={why} />}
          </div>
        );
      })}
    </aside>
  );
}

function reveal(finding: HTMLElement | null): void {
  finding?.scrollIntoView({ block: 'nearest' });
}

function Basis({ basis: { reasoning, confidence, citations } }: { basis: FieldBasis }) {
  return (
    <div className="basis">
      <div className="row between">
        <h3>Reasoning</h3>
        <span className={`confidence ${confidence}`}>
          <i />
          <i />
          <i />
          {labelOf(confidence)} confidence
        </span>
      </div>
      <p>{reasoning}</p>
      {citations.map((citation, index) => (
        <CitedSource key={index} citation={citation} />
      ))}
      {citations.length === 0 && <p className="hint">No source was quoted for this.</p>}
    </div>
  );
}
