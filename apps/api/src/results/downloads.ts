import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { LIMITS } from '#contract';
import { EXPORT_TYPES, type ExportFile } from '#findall';
import { Log } from '#platform';
import { DocumentedContent } from '../http/replies.js';

const FILE = { type: 'string', format: 'binary' };

@Injectable()
export class Downloads {
  constructor(private readonly log: Log) {}

  /** Fastify breaks the connection if the body fails, and destroys the body if the client leaves. */
  send(reply: FastifyReply, stem: string, { format, contentType, body }: ExportFile): void {
    const filename = `${stem.replace(/[^\w-]+/g, '-').slice(0, 100)}.${format}`;
    body.on('error', (error) => this.log.warn('A download broke off', error, { filename }));
    reply.raw.setTimeout(LIMITS.stallSeconds * 1_000, () => reply.raw.destroy());
    void reply
      .type(contentType)
      .header('content-disposition', `attachment; filename="${filename}"`)
      .header('x-content-type-options', 'nosniff')
      .send(body);
  }
}

/** Describes a route that sends an export. */
export function DocumentedDownload(summary: string): MethodDecorator {
  const content = Object.fromEntries(Object.values(EXPORT_TYPES).map((type) => [type, { schema: FILE }]));
  return DocumentedContent(summary, content);
}
