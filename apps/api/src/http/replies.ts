import { applyDecorators, type StreamableFile } from '@nestjs/common';
import { ApiOperation, ApiResponse, type ApiResponseCommonMetadata, ApiSecurity } from '@nestjs/swagger';
import type { Replies } from '#contract';
import { REPLY_SCHEMAS } from '../generated/reply-schemas.js';

/** Events are written straight to the connection, and a large reply may be sent as ready-made JSON text. */
type Returned<Name extends keyof Replies> = Name extends 'events'
  ? Promise<void>
  : Replies[Name] | Promise<Replies[Name] | StreamableFile>;

/** The compiler refuses it on a method that returns anything but the named reply. */
type ReplyDecorator<Name extends keyof Replies> = <Method extends (...args: never[]) => Returned<Name>>(
  target: object,
  key: string,
  descriptor: TypedPropertyDescriptor<Method>,
) => void;

/** Describes a route that takes a key. */
export function Documented<Name extends keyof Replies>(
  summary: string,
  reply: Name,
  status = 200,
): ReplyDecorator<Name> {
  return DocumentedContent(summary, contentOf(reply), status);
}

/** Describes a route that takes no key. */
export function DocumentedPublic<Name extends keyof Replies>(summary: string, reply: Name): ReplyDecorator<Name> {
  return applyDecorators(
    ApiOperation({ summary }),
    ApiResponse({ status: 200, description: 'Done.', content: contentOf(reply) }),
  );
}

/** Describes a route that takes a key, by the media types that it sends. */
export function DocumentedContent(
  summary: string,
  content: ApiResponseCommonMetadata['content'],
  status = 200,
): MethodDecorator {
  return applyDecorators(
    ApiOperation({ summary }),
    ApiSecurity('key'),
    ApiResponse({ status, description: 'Done.', content }),
    ApiResponse({ status: '4XX', description: 'Refused.', content: contentOf('error') }),
  );
}

function contentOf(reply: keyof Replies) {
  return { [reply === 'events' ? 'text/event-stream' : 'application/json']: { schema: REPLY_SCHEMAS[reply] } };
}
