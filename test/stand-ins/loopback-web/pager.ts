import { link } from './html.js';
import type { Directory } from './publishers.js';

/** The directory's path and the page number, from 1, that an address asks for in any pager's style. */
export function readPageAddress(path: string, query: URLSearchParams, pageSize: number): [string, number] {
  const [, base, step] = /^(.*?)(?:\/page\/(\d+))?$/.exec(path)!;
  return [base, Number(step ?? query.get('page') ?? 1 + Number(query.get('start')) / pageSize)];
}

export function pageCount({ entries, publisher }: Directory): number {
  return Math.ceil(entries.length / publisher.pageSize);
}

export function pager(directory: Directory, page: number): string {
  const last = pageCount(directory);
  const to = (number: number, text: string, attributes = '') =>
    number >= 1 && number <= last ? link(pageAddress(directory, number), text, attributes) : '';
  const near = [...new Set([1, page - 2, page - 1, page, page + 1, page + 2, last])].sort((a, b) => a - b);
  const numbers = near.map((number) =>
    number === page ? `<span class="current">${page}</span>` : to(number, `${number}`),
  );
  const parts = {
    rel: [to(page - 1, 'Previous', 'rel="prev"'), `Page ${page} of ${last}`, to(page + 1, 'Next', 'rel="next"')],
    numbers,
    arrow: [to(page - 1, '‹'), ...numbers, to(page + 1, '›')],
    more: [to(page + 1, 'Show more', 'class="button"')],
  }[directory.publisher.pager];
  return last > 1 ? `<div class="pages">${parts.join(' ')}</div>` : '';
}

function pageAddress({ path, publisher }: Directory, page: number): string {
  if (page === 1) return path;
  if (publisher.pager === 'arrow') return `${path}/page/${page}/`;
  return publisher.pager === 'more' ? `${path}?start=${(page - 1) * publisher.pageSize}` : `${path}?page=${page}`;
}
