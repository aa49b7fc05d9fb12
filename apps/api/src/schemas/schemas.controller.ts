import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiOperation, ApiResponse, ApiSecurity, ApiTags } from '@nestjs/swagger';
import { checkSchema } from '#schema';
import { SchemaCheckDto } from './schemas.dto.js';

const findings = {
  type: 'array',
  items: {
    type: 'object',
    properties: { pointer: { type: 'string' }, message: { type: 'string' } },
    required: ['pointer', 'message'],
  },
};

const report = {
  type: 'object',
  properties: {
    valid: { type: 'boolean', description: 'Whether the target takes the schema as it was sent.' },
    errors: findings,
    warnings: findings,
    schema: { type: 'object', additionalProperties: true, nullable: true },
  },
  required: ['valid', 'errors', 'warnings', 'schema'],
};

@ApiTags('Schemas')
@Controller('v1beta/schemas')
export class SchemasController {
  @Post('check')
  @HttpCode(200)
  @ApiOperation({ summary: "Check a schema against a service's rules, and rewrite it for that service" })
  @ApiSecurity('key')
  @ApiResponse({ status: 200, description: 'Done, whether or not the schema is valid.', schema: report })
  @ApiResponse({ status: '4XX', description: 'Refused.' })
  check(@Body() { schema, target }: SchemaCheckDto) {
    return checkSchema(schema, target);
  }
}
