import { CircleAlert, Info, LoaderCircle, type LucideIcon, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { RefusedError } from '../api/client.js';
import { Button } from './button.js';

const ICONS = { info: Info, warn: TriangleAlert, bad: CircleAlert };

export function Notice(props: { tone: keyof typeof ICONS; action?: ReactNode; children: ReactNode }) {
  const Icon = ICONS[props.tone];
  return (
    <div className={`notice ${props.tone}`} role={props.tone === 'bad' ? 'alert' : 'status'}>
      <Icon />
      <div>{props.children}</div>
      {props.action}
    </div>
  );
}

export function Empty({ icon: Icon, title, children }: { icon: LucideIcon; title: string; children?: ReactNode }) {
  return (
    <div className="empty">
      <span className="emblem">
        <Icon />
      </span>
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Loading({ children = 'Loading…' }: { children?: string }) {
  return (
    <div className="empty loading" role="status">
      <LoaderCircle className="spin" />
      {children}
    </div>
  );
}

export function Failure({ error, retry }: { error: Error; retry: () => unknown }) {
  const isGone = error instanceof RefusedError && error.status === 404;
  return (
    <div role="alert">
      <Empty icon={CircleAlert} title={isGone ? 'Not found' : 'This could not be loaded'}>
        <p>{error.message}</p>
        {!isGone && <Button onClick={() => void retry()}>Try again</Button>}
      </Empty>
    </div>
  );
}

interface Query<T> {
  data: T | undefined;
  error: Error | null;
  refetch: () => unknown;
}

/** What has once loaded stays on show through a failed refresh. */
export function Loaded<T>({ query, children }: { query: Query<T>; children: (data: T) => ReactNode }) {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <Failure error={query.error} retry={query.refetch} /> : <Loading />;
}
