import type { TaskEventContent } from '#contract';

const SAMPLE_URLS = 10;

/** `read` has one URL a source, and `unread` counts the search results that were passed over or would not open. */
export function progressEvent(percent: number, read: string[], unread: number): TaskEventContent {
  return {
    type: 'task_run.progress_stats',
    progress_meter: percent,
    source_stats: {
      num_sources_considered: read.length + unread,
      num_sources_read: read.length,
      sources_read_sample: read.slice(0, SAMPLE_URLS),
    },
  };
}
