import { PartialType, PickType } from '@nestjs/swagger';
import { Allow, Matches } from 'class-validator';
import { type Generator, GENERATORS, type Json, LIMITS } from '#contract';
import type { EnrichmentInput, EntitySearchInput, RunInput, SchemaInput } from '#findall';
import { PROCESSOR } from '#research';
import { McpServerDto } from '../runs/mcp-server.dto.js';
import { RunOptionsDto } from '../runs/run.dto.js';
import { Field, Flag, Integer, ListOf, Nested, OneOf, Text } from '../validation/fields.js';

class ConditionDto {
  @Text(LIMITS.fieldNameChars, { example: 'landlocked' })
  name!: string;

  @Text(LIMITS.descriptionChars, { example: 'Country must be landlocked.' })
  description!: string;
}

class ExclusionDto {
  @Text(LIMITS.nameChars, { optional: true, blank: true, example: 'Mali' })
  name?: string;

  @Text(LIMITS.urlChars, { optional: true, blank: true, example: '' })
  url?: string;
}

class ListedCandidateDto {
  @Text(LIMITS.nameChars)
  name!: string;

  @Text(LIMITS.urlChars, { optional: true, blank: true })
  url?: string;
}

class OutputSchemaDto {
  @OneOf(['json'], { optional: true })
  type?: 'json';

  @Field(
    { example: { type: 'object', properties: { population: { type: 'integer' } } } },
    { oneOf: [{ type: 'object' }, { type: 'array', items: {} }, { type: 'string' }] },
  )
  json_schema!: Json;
}

class EnrichmentServerDto extends McpServerDto {
  @Text(LIMITS.idChars, {
    optional: true,
    description: 'As /schema gives it: the run whose headers for this server are reused.',
  })
  credentials_from?: string;
}

export class EnrichmentDto implements EnrichmentInput {
  @Nested(OutputSchemaDto, { optional: true, description: 'Required, unless name is given.' })
  output_schema?: OutputSchemaDto;

  @Field(
    { optional: true, description: 'Picks the tier: base, core (the default) or pro.', example: 'core' },
    { type: String },
    Matches(PROCESSOR, { message: 'must be base, core, pro or another Task processor, such as lite or ultra' }),
  )
  processor?: string;

  @Text(LIMITS.fieldNameChars, { optional: true, description: 'The short form: one text field of this name.' })
  name?: string;

  @Text(LIMITS.descriptionChars, { optional: true, blank: true })
  description?: string;

  @ListOf(EnrichmentServerDto, [0, LIMITS.mcpServers], { optional: true, example: [] })
  mcp_servers?: EnrichmentServerDto[];
}

const UNLESS_REVIEW = 'Required to create a run, unless review is true.';

export class CreateRunDto extends RunOptionsDto implements RunInput {
  @Text(LIMITS.objectiveChars, { example: 'Find landlocked countries' })
  objective!: string;

  @Text(LIMITS.entityTypeChars, { optional: true, description: UNLESS_REVIEW, example: 'countries' })
  entity_type?: string;

  @ListOf(ConditionDto, [1, LIMITS.conditions], { optional: true, description: UNLESS_REVIEW })
  match_conditions?: ConditionDto[];

  @OneOf(GENERATORS, { optional: true, description: UNLESS_REVIEW, example: 'core' })
  generator?: Generator;

  @Integer(LIMITS.minMatches, LIMITS.maxMatches, { optional: true, description: UNLESS_REVIEW, example: 10 })
  match_limit?: number;

  @ListOf(EnrichmentDto, [0, LIMITS.enrichments], { optional: true, example: [] })
  enrichments?: EnrichmentDto[];

  @ListOf(ListedCandidateDto, [1, LIMITS.listedCandidates], {
    optional: true,
    description: 'Judge just these, and search for no others.',
    example: null,
  })
  candidate_list?: ListedCandidateDto[];

  @ListOf(ExclusionDto, [0, LIMITS.exclusions], { optional: true })
  exclude_list?: ExclusionDto[];

  @ListOf(String, [0, LIMITS.excludedRuns], {
    optional: true,
    description: 'Skip what these runs matched.',
    example: [],
  })
  exclude_runs?: string[];

  @Flag({ optional: true, description: 'Draft the schema, then wait in action_required for /confirm.', example: false })
  review?: boolean;

  /** Part of an ingest reply, which may be posted as it is. */
  @Allow()
  usage?: unknown;
}

export class IngestDto extends PickType(CreateRunDto, ['objective']) {}

export class EntitySearchDto
  extends PickType(CreateRunDto, ['objective', 'sources', 'source_policy'])
  implements EntitySearchInput
{
  @Text(LIMITS.entityTypeChars, { description: 'companies, people, or any other kind.', example: 'countries' })
  entity_type!: string;

  @Integer(LIMITS.minMatches, LIMITS.maxMatches, { optional: true, description: 'Default: 100.' })
  match_limit?: number;
}

export class ConfirmDto
  extends PartialType(
    PickType(CreateRunDto, [
      'objective',
      'entity_type',
      'match_conditions',
      'generator',
      'match_limit',
      'enrichments',
      'sources',
      'source_policy',
    ]),
  )
  implements SchemaInput {}

export class ExtendDto {
  @Integer(1, LIMITS.maxMatches, { example: 10 })
  additional_match_limit!: number;
}

export class BudgetDto extends PickType(CreateRunDto, ['max_cost_usd']) {}
