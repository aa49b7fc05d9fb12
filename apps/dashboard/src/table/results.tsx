import { SearchX } from 'lucide-react';
import { type ReactNode, useCallback, useDeferredValue, useMemo, useRef, useState } from 'react';
import type { Candidate } from '#contract';
import { Button } from '../controls/button.js';
import { Empty, Loading } from '../controls/states.js';
import { Evidence } from '../evidence/evidence.js';
import { count } from '../text/format.js';
import type { Column } from './columns.js';
import { type Cell, Grid } from './grid.js';
import { rowsOf, type Tab, type View } from './rows.js';
import { Toolbar } from './toolbar.js';

interface ResultsProps {
  candidates: Candidate[];
  columns: Column[];
  isActive: boolean;
  firstTab: Tab;
  /** What to say when there are no candidates at all. */
  nothing: string;
  /** Beside the table, while no evidence is open. */
  aside: ReactNode;
}

export function Results({ candidates, columns, isActive, firstTab, nothing, aside }: ResultsProps) {
  const grid = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<View>({ tab: firstTab, search: '' });
  const [cursor, setCursor] = useState<Cell>();
  const [isOpen, setOpen] = useState(false);
  const shown = useDeferredValue(view);
  const rows = useMemo(() => rowsOf(candidates, shown, isActive), [candidates, shown, isActive]);
  const opened = isOpen ? candidates.find(({ candidate_id }) => candidate_id === cursor?.id) : undefined;

  const change = (part: Partial<View>) => {
    setView({ ...view, ...part });
    grid.current?.scrollTo({ top: 0 });
  };
  const sortBy = (field?: string) => {
    const former = view.sort?.field === field ? view.sort : undefined;
    change({ sort: former?.descending ? undefined : { field, descending: !!former } });
  };
  const open = useCallback((cell: Cell) => {
    setCursor(cell);
    setOpen(true);
  }, []);
  const close = () => {
    setOpen(false);
    grid.current?.focus();
  };

  return (
    <div className="results" onKeyDown={({ key }) => key === 'Escape' && isOpen && close()}>
      <div className="sheet">
        <Toolbar {...{ candidates, columns, view }} onChange={change} />
        <div className="grid-frame" style={{ '--rows': rows.length || 9 } as object}>
          <Grid
            ref={grid}
            {...{ rows, columns, isActive, cursor }}
            sort={view.sort}
            onSort={sortBy}
            onMove={setCursor}
            onOpen={open}
          />
          {rows.length === 0 && (
            <NoRows
              {...{ isActive, view }}
              nothing={candidates.length === 0 && nothing}
              showAll={() => change({ tab: 'all', search: '', verdict: undefined })}
            />
          )}
        </div>
        <footer className="hint">
          <span>{count(rows.length, 'row')}</span>
          <span className="keys">
            Click a cell for its evidence, or use the arrow keys and <kbd>Enter</kbd>
          </span>
        </footer>
      </div>
      {opened ? (
        <Evidence
          candidate={opened}
          columns={columns}
          field={cursor?.field}
          onPick={(field) => open({ id: opened.candidate_id, field })}
          onClose={close}
        />
      ) : (
        aside
      )}
    </div>
  );
}

function NoRows({
  isActive,
  view,
  nothing,
  showAll,
}: {
  isActive: boolean;
  view: View;
  nothing: string | false;
  showAll: () => void;
}) {
  const isFiltered = !!view.search || !!view.verdict || view.tab === 'unmatched';
  if (isActive && !isFiltered) return <Loading>Looking for candidates…</Loading>;
  if (nothing) return <Empty icon={SearchX} title={nothing} />;
  return (
    <Empty icon={SearchX} title={isFiltered ? 'No rows fit these filters' : 'No matches'}>
      {!isFiltered && (
        <p>
          A condition that is mostly not met is too strict. One that is mostly unknown asks for what the sources do not
          say.
        </p>
      )}
      <Button onClick={showAll}>Show all rows</Button>
    </Empty>
  );
}
