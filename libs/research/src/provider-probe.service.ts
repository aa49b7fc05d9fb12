import { Injectable } from '@nestjs/common';
import type { Provider, WorkContext } from '#contract';
import { splitPassages } from '#documents';
import type { Question } from '#judges';
import type { Probe } from '#runs';
import { Judges } from './judges.service.js';
import type { WebScope } from './retrieval/browser.js';
import { Web } from './retrieval/web.service.js';
import { TIERS } from './tiers.js';

const TEXT = 'Example Company was founded in 1999.';

/** Asked as a real question is, so that a server which can answer nothing but small talk does not pass for healthy. */
const QUESTION: Question = {
  subject: { name: 'Example Company', url: '', entityType: 'companies' },
  fields: [{ kind: 'condition', name: 'founded', description: 'Company must be founded in 1999.' }],
  passages: splitPassages(TEXT).map((passage) => ({
    ...passage,
    source: { id: 'example', url: '', title: 'Example Company', own: true },
  })),
};

/** Tells a provider that is down from one that fails a single request. */
@Injectable()
export class ProviderProbe implements Probe {
  constructor(
    private readonly judges: Judges,
    private readonly web: Web,
  ) {}

  async ask(provider: Provider, scope: WebScope, context: WorkContext): Promise<void> {
    if (provider.kind === 'search') await this.web.browser(scope, context).search('example');
    else await this.judges.for(TIERS[provider.tier]).answer(QUESTION, context);
  }
}
