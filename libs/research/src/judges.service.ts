import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { type Judge, ModelJudge, RulesJudge } from '#judges';
import { ModelClient } from '#model';
import { Settings } from '#platform';
import { type Effort, TIERS } from './tiers.js';

@Injectable()
export class Judges implements OnApplicationShutdown {
  /** Null when no model is set. */
  readonly client: ModelClient | null;
  private readonly rules = new RulesJudge();

  constructor(private readonly settings: Settings) {
    this.client = settings.model && new ModelClient(settings.model);
  }

  for({ model }: Effort): Judge {
    return this.client ? new ModelJudge(this.client, model) : this.rules;
  }

  /** Listing the names in a text takes half of a web run's tokens, and decides no verdict. */
  toHarvest(effort: Effort): Judge {
    return this.for(effort.model === 'core' && this.settings.model?.harvestsOnBase ? TIERS.base : effort);
  }

  async onApplicationShutdown(): Promise<void> {
    await this.client?.close();
  }
}
