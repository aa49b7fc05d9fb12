import { Search } from 'lucide-react';
import { useEffect, useRef } from 'react';
import type { Candidate } from '#contract';
import { Choice } from '../controls/choice.js';
import { count, labelOf } from '../text/format.js';
import { type Column, headingOf } from './columns.js';
import { type Tab, VERDICT_ORDER, type View } from './rows.js';

const TABS: [Tab, string][] = [
  ['matched', 'Matches'],
  ['unmatched', 'Not matched'],
  ['all', 'All'],
];

interface ToolbarProps {
  candidates: Candidate[];
  columns: Column[];
  view: View;
  onChange: (change: Partial<View>) => void;
}

export function Toolbar({ candidates, columns, view, onChange }: ToolbarProps) {
  const search = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== '/' || (event.target as Element).closest('input:not([type=radio]), textarea, select, dialog'))
        return;
      event.preventDefault();
      search.current?.focus();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, []);

  const tabs = TABS.map(([value, text]) => ({
    value,
    content: (
      <>
        {text}{' '}
        <small>
          {count(candidates.filter(({ match_status }) => value === 'all' || match_status === value).length)}
        </small>
      </>
    ),
  }));
  const filters = columns
    .filter(({ type }) => type === 'match_condition')
    .flatMap((column) => VERDICT_ORDER.map((verdict) => ({ field: column.name, verdict, heading: headingOf(column) })));
  const chosen = filters.findIndex(
    ({ field, verdict }) => field === view.verdict?.field && verdict === view.verdict.verdict,
  );

  return (
    <div className="toolbar">
      <Choice label="Rows" look="segments" value={view.tab} options={tabs} onChange={(tab) => onChange({ tab })} />
      <select
        aria-label="Filter by verdict"
        value={chosen}
        onChange={({ target }) => {
          const verdict = filters[Number(target.value)];
          // A match meets every condition, so among matches the filter would show all or nothing.
          onChange({ verdict, tab: verdict && view.tab === 'matched' ? 'all' : view.tab });
        }}
      >
        <option value={-1}>Any verdict</option>
        {filters.map(({ heading, verdict }, index) => (
          <option key={index} value={index}>
            {heading}: {labelOf(verdict).toLowerCase()}
          </option>
        ))}
      </select>
      <div className="search">
        <Search />
        <input
          ref={search}
          type="search"
          aria-label="Search rows"
          placeholder="Search rows"
          value={view.search}
          onChange={({ target }) => onChange({ search: target.value })}
        />
        {!view.search && <kbd>/</kbd>}
      </div>
    </div>
  );
}
