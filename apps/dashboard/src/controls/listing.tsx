import type { ReactNode } from 'react';
import { useTitle } from '../frame/route.js';
import { Button } from './button.js';
import { Loaded, Notice } from './states.js';

export function ListPage(props: { title: string; about: string; action?: ReactNode; children: ReactNode }) {
  useTitle(props.title);
  return (
    <div className="page stack">
      <header className="row between">
        <div>
          <h1>{props.title}</h1>
          <p className="muted">{props.about}</p>
        </div>
        {props.action}
      </header>
      {props.children}
    </div>
  );
}

interface ListingProps<T> {
  list: {
    data: T[] | undefined;
    error: Error | null;
    refetch: () => unknown;
    hasNextPage?: boolean;
    isFetchingNextPage?: boolean;
    fetchNextPage?: () => unknown;
  };
  empty: ReactNode;
  keyOf: (item: T) => string;
  /** By heading. The first takes the room that the others leave. */
  columns: Record<string, (item: T) => ReactNode>;
}

export function Listing<T>({ list, empty, keyOf, columns }: ListingProps<T>) {
  const table = (items: T[]) => (
    <table className="listing">
      <thead>
        <tr>
          {Object.keys(columns).map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {items.map((item) => (
          <tr key={keyOf(item)}>
            {Object.entries(columns).map(([heading, cell]) => (
              <td key={heading} data-heading={heading}>
                {cell(item)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
  return (
    <>
      {list.data && list.error && <Notice tone="warn">This list may be out of date. {list.error.message}</Notice>}
      <div className="card flush">
        <Loaded query={list}>{(items) => (items.length > 0 ? table(items) : empty)}</Loaded>
      </div>
      {list.hasNextPage && (
        <Button busy={list.isFetchingNextPage} onClick={() => void list.fetchNextPage?.()}>
          Show more
        </Button>
      )}
    </>
  );
}
