import { Injectable } from '@nestjs/common';
import {
  type Candidate,
  type ExportFormat,
  type MatchStatus,
  type Paged,
  type PageRequest,
  unknownCursor,
} from '#contract';
import { Database, eventId, eventNumber } from '#platform';
import type { RunRef } from '#runs';
import { withFindings } from '../judging/findings.js';
import { FindAllStore } from '../run/findall-store.service.js';
import { type ExportFile, writeExport } from './export/write-export.js';
import { presentCandidate, presentSchema } from './wire.js';

type CandidatePage = Paged<{ candidates: Candidate[] }>;

const EXPORT_PAGE = 100;

@Injectable()
export class RunCandidates {
  constructor(
    private readonly db: Database,
    private readonly store: FindAllStore,
  ) {}

  /** In the order found. The cursor is spelled like an event id, so that another run's is recognised. */
  async page(ref: RunRef, statuses: MatchStatus[] | undefined, { cursor, limit }: PageRequest): Promise<CandidatePage> {
    const { id } = await this.store.find(ref);
    const from = cursor === undefined ? 0 : eventNumber(id, cursor);
    if (from === null) throw unknownCursor();
    const { candidates, next } = await this.read(id, statuses, from, limit);
    return { candidates, next_cursor: next === undefined ? null : eventId(id, next) };
  }

  /** Refuses an unknown run here, while a status code can still be sent. */
  async export(ref: RunRef, statuses: MatchStatus[] | undefined, format: ExportFormat): Promise<ExportFile> {
    const schema = presentSchema(await this.store.find(ref));
    return writeExport({ format, schema, candidates: this.all(ref, statuses) });
  }

  /** A query a page, so that no connection waits on a slow reader. */
  private async *all(ref: RunRef, statuses: MatchStatus[] | undefined): AsyncGenerator<Candidate> {
    for (let from: number | undefined = 0; from !== undefined;) {
      const { candidates, next } = await this.read(ref.id, statuses, from, EXPORT_PAGE);
      // A run that was deleted meanwhile would seem to have no more candidates.
      if (next === undefined) await this.store.find(ref);
      yield* candidates;
      from = next;
    }
  }

  private async read(
    runId: string,
    statuses: MatchStatus[] | undefined,
    from: number,
    limit: number,
  ): Promise<{ candidates: Candidate[]; next: number | undefined }> {
    const rows = await this.db.candidate.findMany({
      where: { runId, position: { gte: from }, status: statuses && { in: statuses } },
      orderBy: { position: 'asc' },
      take: limit + 1,
    });
    const page = rows.slice(0, limit);
    return {
      candidates: (await withFindings(this.db, page)).map(presentCandidate),
      next: rows.length > limit ? (page.at(-1)?.position ?? from) + 1 : undefined,
    };
  }
}
