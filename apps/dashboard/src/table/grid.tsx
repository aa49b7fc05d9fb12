import { useVirtualizer } from '@tanstack/react-virtual';
import { ArrowDown, ArrowUp, ListChecks, Sparkles } from 'lucide-react';
import { type KeyboardEvent, memo, type RefObject, useId } from 'react';
import type { Candidate } from '#contract';
import { FieldCell, NameCell } from './cells.js';
import { type Column, headingOf } from './columns.js';
import type { View } from './rows.js';

const ROW_PX = 40;

/** By id and not by position, so it stays put as rows arrive. With no field, it is the name's cell. */
export interface Cell {
  id: string;
  field?: string;
}

interface GridProps {
  ref: RefObject<HTMLDivElement | null>;
  rows: Candidate[];
  columns: Column[];
  isActive: boolean;
  sort: View['sort'];
  onSort: (field?: string) => void;
  cursor?: Cell;
  onMove: (cell: Cell) => void;
  onOpen: (cell: Cell) => void;
}

/** Focus stays on the grid and points at a cell, because a row that scrolls away leaves the document. */
export function Grid({ ref, rows, columns, isActive, sort, onSort, cursor, onMove, onOpen }: GridProps) {
  const cursorId = useId();
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => ref.current,
    estimateSize: () => ROW_PX,
    overscan: 8,
    scrollMargin: ROW_PX,
    scrollPaddingStart: ROW_PX,
  });
  const fields = [undefined, ...columns.map(({ name }) => name)];

  function onKeyDown(event: KeyboardEvent<HTMLElement>) {
    if (event.target !== event.currentTarget) return;
    const [row, column] = [
      rows.findIndex(({ candidate_id }) => candidate_id === cursor?.id),
      fields.indexOf(cursor?.field),
    ];
    const page = Math.floor(event.currentTarget.clientHeight / ROW_PX) - 1;
    const down = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity }[
      event.key
    ];
    const across = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    const opens = event.key === 'Enter' || event.key === ' ';
    const [toRow, toColumn] = [within(rows, row + (down ?? 0)), within(fields, column + (across ?? 0))];
    const id = rows[toRow]?.candidate_id;
    if (!id || !(down || across || opens)) return;
    event.preventDefault();
    (opens ? onOpen : onMove)({ id, field: fields[toColumn] });
    virtual.scrollToIndex(toRow);
    if (across) bringIntoView(event.currentTarget, toColumn);
  }

  return (
    <div
      ref={ref}
      className="grid"
      role="grid"
      tabIndex={0}
      aria-label="Candidates"
      aria-rowcount={rows.length + 1}
      aria-activedescendant={cursor && cursorId}
      onKeyDown={onKeyDown}
      style={{ '--fields': columns.length, '--row': `${ROW_PX}px` } as object}
    >
      <div role="row" className="head" aria-rowindex={1}>
        {[undefined, ...columns].map((column, index) => (
          <Heading key={index} column={column} sort={sort?.field === column?.name ? sort : undefined} onSort={onSort} />
        ))}
      </div>
      <div role="rowgroup" style={{ height: virtual.getTotalSize() }}>
        {virtual.getVirtualItems().map(({ index }) => {
          const row = rows[index] as Candidate;
          const at = row.candidate_id === cursor?.id ? fields.indexOf(cursor.field) : -1;
          return <Row key={row.candidate_id} {...{ row, index, columns, isActive, at, cursorId, onOpen }} />;
        })}
      </div>
    </div>
  );
}

function within(list: unknown[], index: number): number {
  return Math.max(0, Math.min(list.length - 1, index));
}

/** scrollIntoView would leave the column under the names, which stay in place. */
function bringIntoView(grid: HTMLElement, column: number): void {
  const headings = grid.querySelectorAll<HTMLElement>('[role=columnheader]');
  const [names, wanted] = [headings[0], headings[column]];
  if (!names || !wanted) return;
  const least = wanted.offsetLeft + wanted.offsetWidth - grid.clientWidth;
  grid.scrollLeft = column && Math.min(Math.max(grid.scrollLeft, least), wanted.offsetLeft - names.offsetWidth);
}

function Heading({ column, sort, onSort }: { column?: Column } & Pick<GridProps, 'sort' | 'onSort'>) {
  return (
    <div role="columnheader" aria-sort={sort && (sort.descending ? 'descending' : 'ascending')}>
      <button title={column?.description} onClick={() => onSort(column?.name)}>
        {column && (column.type === 'enrichment' ? <Sparkles /> : <ListChecks />)}
        <span className="clip">{column ? headingOf(column) : 'Name'}</span>
        {sort && (sort.descending ? <ArrowDown /> : <ArrowUp />)}
      </button>
    </div>
  );
}

interface RowProps extends Pick<GridProps, 'columns' | 'isActive' | 'onOpen'> {
  row: Candidate;
  index: number;
  /** The column of the cursor, or -1 if it is in another row. */
  at: number;
  cursorId: string;
}

const Row = memo(function Row({ row, index, columns, isActive, at, cursorId, onOpen }: RowProps) {
  return (
    <div role="row" className={row.match_status} aria-rowindex={index + 2} style={{ top: index * ROW_PX }}>
      {[undefined, ...columns].map((column, place) => (
        <div
          key={place}
          role={column ? 'gridcell' : 'rowheader'}
          id={place === at ? cursorId : undefined}
          aria-selected={place === at}
          onClick={() => onOpen({ id: row.candidate_id, field: column?.name })}
        >
          {column ? (
            <FieldCell {...{ row, column, isActive }} />
          ) : (
            <NameCell {...{ row, isActive }} number={index + 1} />
          )}
        </div>
      ))}
    </div>
  );
});
