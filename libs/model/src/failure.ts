import { ProviderError } from '#contract';
import type { Failure } from '#web';
import { ImageRefusedError, PromptTooLongError } from './request.js';
import type { SettingNames, Tier } from './settings.js';

export interface Asked {
  names: SettingNames;
  model: string;
  tier: Tier;
}

export function imageErrorFor({ detail }: Failure, { names, model, tier }: Asked): ImageRefusedError {
  const fix = `Check that the image opens and is not too large, and that ${names.model(tier)} names a model with vision.`;
  return new ImageRefusedError(`${names.server} would not show the image to "${model}" (${detail}). ${fix}`);
}

export function errorFor({ cause, detail, retryAfterMs }: Failure, { names, model, tier }: Asked): ProviderError {
  const say = (what: string, fix = '') => `${names.server} ${what} (${detail}). ${fix}`.trimEnd();
  switch (cause) {
    case 'key':
      return new ProviderError('service', say('refused access', `Check ${names.apiKey}.`));
    case 'credit':
      return new ProviderError('service', say('has no credit left', `Add credit or change ${names.apiKey}.`));
    case 'model':
      return new ProviderError('service', say(`does not offer the model "${model}"`, `Check ${names.model(tier)}.`));
    case 'address':
      return new ProviderError(
        'service',
        say('has no chat completions at this address', `Check ${names.baseUrl}, which usually ends in /v1.`),
      );
    case 'overflow':
      return new PromptTooLongError(say(`found the prompt too long for "${model}"`));
    case 'filter':
      return new ProviderError('request', say('blocked the request with its content filter'));
    case 'request':
      return new ProviderError('request', say('refused the request'));
    case 'rate':
      return new ProviderError(
        'transient',
        say('is limiting requests', `If this lasts, lower ${names.concurrency}.`),
        retryAfterMs,
      );
    case 'busy':
      return new ProviderError(
        'transient',
        say('has no room for more calls', `Lower ${names.concurrency}, or give it a larger context.`),
        retryAfterMs,
      );
    case 'outage':
      return new ProviderError('transient', say('failed'), retryAfterMs);
    case 'timeout':
      return new ProviderError(
        'transient',
        say('took too long', `For a slow model, raise MUSTER_MODEL_TIMEOUT_SECONDS or lower ${names.concurrency}.`),
      );
    case 'unreachable':
      return new ProviderError('transient', say('could not be reached', `Check that it is up, and ${names.baseUrl}.`));
  }
}
