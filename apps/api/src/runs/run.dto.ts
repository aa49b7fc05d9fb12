import { IsIn, Max, Min, ValidateBy } from 'class-validator';
import { isObject, LIMITS, type Metadata, WEBHOOK_TYPES } from '#contract';
import { Amount, Field, FreeObject, Integer, ListOf, Nested, Text } from '../validation/fields.js';

class SourcePolicyDto {
  @ListOf(String, [0, LIMITS.policyDomains], {
    optional: true,
    description: 'Read only these domains, such as example.com or .gov.',
  })
  include_domains?: string[];

  @ListOf(String, [0, LIMITS.policyDomains], { optional: true, description: 'Never read these domains.' })
  exclude_domains?: string[];
}

class WebhookDto {
  @Text(LIMITS.urlChars)
  url!: string;

  @ListOf(
    String,
    [0, LIMITS.webhookEventTypes],
    { optional: true, description: 'With none, every status change is sent.' },
    IsIn(WEBHOOK_TYPES, { each: true, message: `must hold only: ${WEBHOOK_TYPES.join(', ')}` }),
  )
  event_types?: string[];
}

function isMetadata(metadata: unknown): boolean {
  const entries = isObject(metadata) ? Object.entries(metadata) : [];
  const fits = (value: unknown) =>
    typeof value === 'string' ? value.length <= LIMITS.metadataValueChars : typeof value !== 'object';
  return (
    entries.length <= LIMITS.metadataKeys &&
    entries.every(([key, value]) => key.length <= LIMITS.metadataKeyChars && fits(value))
  );
}

/** What both a FindAll run and a task take. */
export class RunOptionsDto {
  @ListOf(String, [0, LIMITS.sources], {
    optional: true,
    description: `Collections, and "web". Default: the web if search is set up, else the workspace's collections, else the sample.`,
    example: ['sample'],
  })
  sources?: string[];

  @Nested(SourcePolicyDto, { optional: true, example: {} })
  source_policy?: SourcePolicyDto;

  @FreeObject(
    { optional: true, description: 'Returned with the run.' },
    ValidateBy(
      { name: 'metadata', validator: { validate: isMetadata } },
      {
        message:
          `must have at most ${LIMITS.metadataKeys} keys of up to ${LIMITS.metadataKeyChars} characters, ` +
          `each with a number, a boolean or a string of up to ${LIMITS.metadataValueChars} characters`,
      },
    ),
  )
  metadata?: Metadata;

  @Nested(WebhookDto, { optional: true, example: null })
  webhook?: WebhookDto;

  @Amount(0.000001, LIMITS.runCostUsd, 'dollars', {
    optional: true,
    description: 'Start no call once this much is spent.',
    example: null,
  })
  max_cost_usd?: number;

  @Amount(0.05, LIMITS.runTimeoutSeconds, 'seconds', {
    optional: true,
    description: 'Fail with timeout after this long. It cannot lift MUSTER_RUN_TIMEOUT_SECONDS.',
    example: null,
  })
  timeout?: number;
}

export const TIMEOUT_RULE = { message: `must be a number of seconds from 0 to ${LIMITS.streamTimeoutSeconds}` };

export class EventsQuery {
  @Text(LIMITS.idChars, {
    optional: true,
    description: 'Resume after this event. The Last-Event-ID header wins over it.',
  })
  last_event_id?: string;

  @Field(
    { optional: true, description: 'Close the stream after this many seconds. 0 means never.' },
    { type: Number },
    Min(0, TIMEOUT_RULE),
    Max(LIMITS.streamTimeoutSeconds, TIMEOUT_RULE),
  )
  timeout?: number;
}

export class PageQuery {
  @Text(LIMITS.idChars, { optional: true, description: 'The next_cursor of the page before.' })
  cursor?: string;

  @Integer(1, LIMITS.pageSize, { optional: true, description: 'Default: 100.' })
  limit?: number;
}
