import { Injectable } from '@nestjs/common';
import { type EntityRef, InvalidInputError } from '#contract';
import { Database } from '#platform';
import { aliasesOf } from '../discovery/aliases.js';
import { FindAllStore } from '../run/findall-store.service.js';
import type { RunInput } from './inputs.js';

/** From `exclude_list` and `exclude_runs` to the entities that a new run skips. */
@Injectable()
export class ExclusionReader {
  constructor(
    private readonly db: Database,
    private readonly store: FindAllStore,
  ) {}

  async read(workspaceId: string, { exclude_list = [], exclude_runs = [] }: RunInput): Promise<EntityRef[]> {
    const listed = exclude_list.map(({ name = '', url = '' }, position) => {
      if (name.trim() || url.trim()) return { name, url };
      throw InvalidInputError.at(['body', 'exclude_list', position], 'needs a name or a url');
    });
    return exclude_runs.length === 0 ? listed : [...listed, ...(await this.matchedIn(workspaceId, exclude_runs))];
  }

  private async matchedIn(workspaceId: string, ids: string[]): Promise<EntityRef[]> {
    const runs = await this.db.run.findMany({ where: { workspaceId, id: { in: ids } }, select: { id: true } });
    const unknown = ids.findIndex((id) => !this.store.owns(id) || !runs.some((run) => run.id === id));
    if (unknown >= 0) throw InvalidInputError.at(['body', 'exclude_runs', unknown], 'is not the findall_id of a run');
    const matches = await this.db.candidate.findMany({
      where: { runId: { in: ids }, status: 'matched' },
      select: { id: true, name: true, url: true },
    });
    return [...(await aliasesOf(this.db, matches)).values()].flat();
  }
}
