import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { VERSION } from '#platform';

export function serveOpenApi(app: INestApplication): void {
  const about = new DocumentBuilder()
    // The replies are described in plain JSON Schema, which 3.0 does not take.
    .setOpenAPIVersion('3.1.0')
    .setTitle('Muster')
    .setDescription('Finds the entities that meet your conditions, with quotes checked against their sources.')
    .setVersion(VERSION)
    .addApiKey({ type: 'apiKey', in: 'header', name: 'x-api-key' }, 'key')
    .addApiKey({ type: 'apiKey', in: 'query', name: 'token', description: 'From POST /v1beta/tokens.' }, 'token')
    .build();
  SwaggerModule.setup('docs', app, () => SwaggerModule.createDocument(app, about), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Muster API',
    // By default the page sends its address to an online validator.
    swaggerOptions: { validatorUrl: null },
  });
}
