import { OmitType, PartialType, PickType } from '@nestjs/swagger';
import { IsIn } from 'class-validator';
import { LIMITS, MONITOR_WEBHOOK_TYPES } from '#contract';
import type { MonitorInput } from '#monitors';
import { FormatQuery } from '../results/results.dto.js';
import { PageQuery, RunOptionsDto } from '../runs/run.dto.js';
import { Amount, Flag, Integer, ListOf, Nested, OneOf, Text } from '../validation/fields.js';

class MonitorWebhookDto {
  @Text(LIMITS.urlChars)
  url!: string;

  @ListOf(
    String,
    [0, LIMITS.webhookEventTypes],
    { optional: true, description: 'Default: monitor.changes and monitor.failed.' },
    IsIn(MONITOR_WEBHOOK_TYPES, { each: true, message: `must hold only: ${MONITOR_WEBHOOK_TYPES.join(', ')}` }),
  )
  event_types?: string[];
}

export class CreateMonitorDto extends PickType(RunOptionsDto, ['max_cost_usd', 'metadata']) implements MonitorInput {
  @Text(LIMITS.idChars, { description: 'The run to repeat. Its matches count as reported.' })
  findall_id!: string;

  @Text(LIMITS.scheduleChars, { description: 'Plain English or cron.', example: 'every Monday at 9 AM EST' })
  schedule!: string;

  @Text(LIMITS.idChars, { optional: true, description: 'Default: the one in the schedule, else UTC.', example: null })
  timezone?: string;

  @Integer(LIMITS.minMatches, LIMITS.maxMatches, {
    optional: true,
    description: "New matches in each run. Default: the reference run's limit.",
    example: null,
  })
  match_limit?: number;

  @Flag({ optional: true, description: 'Also judge known matches again, and report what changed.', example: false })
  recheck?: boolean;

  @Amount(0, LIMITS.staleAfterDays, 'days', {
    optional: true,
    description: 'When a non-match may be judged again. Default: 30.',
    example: null,
  })
  stale_after_days?: number;

  @Nested(MonitorWebhookDto, { optional: true, example: null })
  webhook?: MonitorWebhookDto;
}

export class UpdateMonitorDto extends PartialType(OmitType(CreateMonitorDto, ['findall_id'])) {}

export const RECORD_STATUSES = ['matched', 'unmatched'] as const;

const Status = OneOf([...RECORD_STATUSES, 'all'], {
  optional: true,
  description: 'Default: matched. Those that are unmatched have stopped matching.',
});

export class RecordsQuery extends PageQuery {
  @Status
  status?: string;
}

export class RecordsExportQuery extends FormatQuery {
  @Status
  status?: string;
}
