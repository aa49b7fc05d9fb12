import { Controller } from '@nestjs/common';

@Controller('v1beta/schemas')
export class SchemasController {}
