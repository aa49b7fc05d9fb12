import { Max, Min, ValidateBy } from 'class-validator';
import { isObject, type JsonObject, LIMITS } from '#contract';
import type { TaskRequest, TaskSchemaInput } from '#tasks';
import { McpServerDto } from '../runs/mcp-server.dto.js';
import { RunOptionsDto, TIMEOUT_RULE } from '../runs/run.dto.js';
import { Field, Flag, ListOf, Nested, Text } from '../validation/fields.js';

const TEXT_OR_OBJECT = { oneOf: [{ type: 'string' }, { type: 'object' }] };

class TaskSpecDto {
  @Field(
    {
      optional: true,
      description: 'A description, {type: "text", description}, {type: "json", json_schema} or {type: "auto"}.',
      example: { type: 'json', json_schema: { type: 'object', properties: { population: { type: 'integer' } } } },
    },
    TEXT_OR_OBJECT,
  )
  output_schema?: TaskSchemaInput;

  @Field(
    { optional: true, description: 'A description, or a JSON schema that the input must fit.', example: null },
    TEXT_OR_OBJECT,
  )
  input_schema?: TaskSchemaInput;
}

function isInput(input: unknown): boolean {
  const text = isObject(input) && Object.keys(input).length > 0 ? JSON.stringify(input) : input;
  return typeof text === 'string' && text.trim() !== '' && text.length <= LIMITS.taskInputChars;
}

export class CreateTaskDto extends RunOptionsDto implements TaskRequest {
  @Field(
    { example: 'Mali' },
    TEXT_OR_OBJECT,
    ValidateBy(
      { name: 'input', validator: { validate: isInput } },
      { message: `must be text or an object, not empty and of at most ${LIMITS.taskInputChars} characters` },
    ),
  )
  input!: string | JsonObject;

  @Text(LIMITS.idChars, {
    description: 'lite and base use the base tier, core the core tier, pro and ultra the pro tier.',
    example: 'base',
  })
  processor!: string;

  @Nested(TaskSpecDto, { optional: true })
  task_spec?: TaskSpecDto;

  @ListOf(McpServerDto, [0, LIMITS.mcpServers], { optional: true, example: [] })
  mcp_servers?: McpServerDto[];

  @Text(LIMITS.idChars, { optional: true, description: 'A completed task that this one follows up.', example: null })
  previous_interaction_id?: string;

  @Flag({ optional: true, description: 'Has no effect: events are always kept.' })
  enable_events?: boolean;
}

export class ResultQuery {
  @Field(
    { optional: true, description: 'How many seconds to wait for the task. Default: 600.' },
    { type: Number },
    Min(0, TIMEOUT_RULE),
    Max(LIMITS.streamTimeoutSeconds, TIMEOUT_RULE),
  )
  timeout?: number;
}
