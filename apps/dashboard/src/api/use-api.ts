import { useInfiniteQuery, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { useMemo } from 'react';
import { useSession } from '../session/session.js';

export function useGet<T>(
  path: string,
  options: { refetchInterval?: number; enabled?: boolean; staleTime?: number; gcTime?: number } = {},
) {
  const { client } = useSession();
  return useQuery({ queryKey: [path], queryFn: ({ signal }) => client.get<T>(path, signal), ...options });
}

type Page = Record<string, unknown> & { next_cursor: string | null };

/** A cursor-paged list whose replies hold their items under `field`. */
export function useList<T>(path: string, field: string, refetchInterval?: number) {
  const { client } = useSession();
  const query = useInfiniteQuery({
    queryKey: [path, 'pages'],
    queryFn: ({ pageParam, signal }) =>
      client.get<Page>(`${path}${path.includes('?') ? '&' : '?'}cursor=${encodeURIComponent(pageParam)}`, signal),
    initialPageParam: '',
    getNextPageParam: (page) => page.next_cursor,
    refetchInterval,
  });
  const items = useMemo(() => query.data?.pages.flatMap((page) => page[field] as T[]), [query.data, field]);
  return { ...query, data: items };
}

/** A request that changes something. Whatever is on show is read again afterwards, even after a refusal. */
export function useChange<Input = void>(change: (input: Input) => Promise<unknown>) {
  const cache = useQueryClient();
  return useMutation({ mutationFn: change, onSettled: () => void cache.invalidateQueries() });
}
