import { Injectable } from '@nestjs/common';
import { Meters } from '#billing';
import { LIMITS, type ParseReply, ProviderError, type Warning } from '#contract';
import { Judges } from '#research';
import { ContentReader } from './content/content-reader.service.js';
import { contentOf } from './content/content.js';
import { readMode } from './mode.js';
import { Parse } from './parse.js';
import type { ParseInput } from './wire.js';

const DEADLINE_MS = LIMITS.parseSeconds * 1_000;

interface Caller {
  workspaceId: string;
  ignoredFields: string[];
  /** Aborted when nobody waits for the reply any more. */
  signal: AbortSignal;
}

/** Turns content into JSON within the request. */
@Injectable()
export class Parser {
  constructor(
    private readonly contents: ContentReader,
    private readonly judges: Judges,
    private readonly meters: Meters,
  ) {}

  async parse(input: ParseInput, { workspaceId, ignoredFields, signal }: Caller): Promise<ParseReply> {
    const request = { mode: readMode(input), content: contentOf(input.content), prompt: input.prompt };
    const work = new AbortController();
    const stop = (why: string) => work.abort(new ProviderError('transient', why));
    const hangUp = () => stop('The client hung up.');
    const deadline = setTimeout(stop, DEADLINE_MS, `Parsing took over ${DEADLINE_MS / 1000} s. Send less at a time.`);
    signal.addEventListener('abort', hangUp);
    if (signal.aborted) hangUp();

    const tools = { contents: this.contents, client: this.judges.client, workspaceId };
    try {
      return await this.meters.forRequest(workspaceId, work.signal, async (meter) => {
        for (const field of ignoredFields)
          meter.warn({ type: 'unknown_field', message: `The field "${field}" is unknown and was ignored.` });
        const { data, basis, judge } = await new Parse(request, tools, meter).answer();
        return { data, basis, warnings: distinct(meter.warnings), usage: meter.bill, judge };
      });
    } finally {
      clearTimeout(deadline);
      signal.removeEventListener('abort', hangUp);
      // Once one part has failed, the others are not worth paying for.
      stop('The request has ended.');
    }
  }
}

function distinct(warnings: Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}
