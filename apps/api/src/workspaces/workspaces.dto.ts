import { Matches } from 'class-validator';
import { LIMITS, type Scope, SCOPES } from '#contract';
import { WORKSPACE_ID } from '#workspaces';
import { Amount, Field, Integer, OneOf, Text } from '../validation/fields.js';

const optional = (description: string) => ({ optional: true, description, example: null });

class LimitsDto {
  @Amount(0, LIMITS.allowance, 'dollars', optional('What the workspace may still spend.'))
  credit_usd?: number;

  @Integer(0, LIMITS.allowance, optional('Runs and tasks at work at once.'))
  max_active_runs?: number;

  @Integer(0, LIMITS.allowance, optional('Runs and tasks created in an hour.'))
  max_runs_per_hour?: number;

  @Integer(0, LIMITS.allowance, optional('Event streams open at once.'))
  max_streams?: number;
}

export class CreateWorkspaceDto extends LimitsDto {
  @Field(
    { example: 'research' },
    { type: String },
    Matches(WORKSPACE_ID, {
      message: 'must be 1 to 63 lower-case letters, digits, "_" or "-", starting with a letter or digit',
    }),
  )
  workspace_id!: string;
}

export class UpdateWorkspaceDto extends LimitsDto {
  @Amount(0, LIMITS.allowance, 'dollars', optional('Added to the credit.'))
  add_credit_usd?: number;
}

export class RotationDto {
  @Integer(0, LIMITS.secretOverlapSeconds, optional('How long the former secret also signs. Default: 86400.'))
  overlap_seconds?: number;
}

export class KeyDto {
  @Text(LIMITS.keyNameChars, { description: 'What the key is for.', example: 'dashboard' })
  name!: string;

  @OneOf(SCOPES, { optional: true, description: 'Each allows all that those before it do. Default: write.' })
  scope?: Scope;
}

export class TokenDto {
  @Text(LIMITS.idChars, { optional: true, description: 'The run that the token reads.' })
  findall_id?: string;

  @Text(LIMITS.idChars, optional('In place of findall_id: a task or a run.'))
  run_id?: string;

  @Integer(1, LIMITS.tokenSeconds, optional('Seconds. Default: 900.'))
  expires_in?: number;
}
