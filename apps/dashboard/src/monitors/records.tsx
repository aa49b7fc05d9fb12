import { useQueryClient } from '@tanstack/react-query';
import { useEffect, useMemo, useState } from 'react';
import { LIMITS, type MonitorRecord, type MonitorReport, type MonitorRun } from '#contract';
import { useGet, useList } from '../api/use-api.js';
import { Loaded } from '../controls/states.js';
import { columnsOfRecords } from '../table/columns.js';
import { Results } from '../table/results.js';
import { History } from './history.js';

/** All that a monitor has reported, or what one of its runs did, beside its history. */
export function Records({ path, lastRun }: { path: string; lastRun: MonitorRun | null }) {
  const cache = useQueryClient();
  const [number, setNumber] = useState<number>();
  const pooled = useList<MonitorRecord>(`${path}/results?status=all&limit=${LIMITS.pageSize}`, 'candidates');
  const report = useGet<MonitorReport>(`${path}/runs/${number ?? ''}`, { enabled: number !== undefined });

  // The table searches and sorts in the browser, so it needs every page.
  const { hasNextPage, isFetching, isError, fetchNextPage } = pooled;
  useEffect(() => {
    if (hasNextPage && !isFetching && !isError) void fetchNextPage();
  }, [hasNextPage, isFetching, isError, fetchNextPage]);

  useEffect(() => {
    void cache.invalidateQueries({ predicate: ({ queryKey }) => String(queryKey[0]).startsWith(`${path}/`) });
  }, [cache, path, lastRun?.number, lastRun?.status, lastRun?.ended_at]);

  const columns = useMemo(() => columnsOfRecords(pooled.data ?? []), [pooled.data]);
  const reported = useMemo(() => [...(report.data?.new ?? []), ...(report.data?.changed ?? [])], [report.data]);
  return (
    <Loaded query={pooled}>
      {(records) => (
        <Results
          candidates={number === undefined ? records : reported}
          columns={columns}
          isActive={false}
          firstTab="all"
          nothing={report.isLoading ? 'Loading…' : (report.error?.message ?? 'Nothing new or changed')}
          aside={<History path={path} chosen={number} report={report.data} onChoose={setNumber} />}
        />
      )}
    </Loaded>
  );
}
