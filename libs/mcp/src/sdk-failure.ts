import { ProtocolError, SdkHttpError } from '@modelcontextprotocol/client';
import { messageOf } from '#contract';
import { OutOfTimeError, scrub } from '#web';
import { McpFailure } from './failure.js';

/** The SDK's errors quote replies and URLs, so none of them leaves this library. */
export function failureOf(error: unknown, secrets: string[]): McpFailure {
  if (error instanceof McpFailure) return error;
  if (error instanceof OutOfTimeError) return new McpFailure('The server took too long.');
  if (error instanceof SdkHttpError) {
    const { status, text } = error.data;
    const said = typeof text === 'string' ? scrub(text, secrets) : '';
    return new McpFailure(`The server answered ${status}.${adviceOn(status)}`, said);
  }
  if (error instanceof ProtocolError)
    return new McpFailure('The server refused the request.', scrub(messageOf(error), secrets));
  // A parser's message holds a few characters of the reply, which may be a piece of a secret too short to recognise.
  return new McpFailure('The reply is not MCP over Streamable HTTP. Check the url.');
}

function adviceOn(status: number): string {
  if (status === 401 || status === 403) return ' Check its headers.';
  if (status === 404 || status === 405) return ' Check that the url is its Streamable HTTP endpoint.';
  return status >= 300 && status < 400 ? ' Only a 307 or 308 to the same origin is followed: give the final url.' : '';
}
