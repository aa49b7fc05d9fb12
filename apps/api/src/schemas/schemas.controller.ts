import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { checkSchema } from '#schema';
import { Needs } from '../http/api-key.guard.js';
import { Documented } from '../http/replies.js';
import { SchemaCheckDto } from './schemas.dto.js';

@ApiTags('Schemas')
@Controller('v1beta/schemas')
export class SchemasController {
  @Post('check')
  @HttpCode(200)
  @Needs('read')
  @Documented("Check a schema against a service's rules, and rewrite it for that service", 'schemaReport')
  check(@Body() { schema, target }: SchemaCheckDto) {
    return checkSchema(schema, target);
  }
}
