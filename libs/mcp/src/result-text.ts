import type { CallToolResult } from '@modelcontextprotocol/client';
import { clip, LIMITS } from '#contract';
import { hide } from '#web';

/**
 * The parts of a result that can be read, without credentials and up to the limit in all. Images, sound and binary
 * resources cannot be quoted, and are left out.
 */
export function textsOf({ content, structuredContent }: CallToolResult, secrets: string[]): string[] {
  const texts = content.flatMap((block) => {
    if (block.type === 'text') return block.text;
    if (block.type === 'resource_link') return `${block.name}: ${block.uri}`;
    return block.type === 'resource' && 'text' in block.resource ? block.resource.text : [];
  });
  // Servers should repeat structured content as text, but some put only a summary there.
  if (structuredContent !== undefined && !texts.some((text) => /^\s*[[{]/.test(text)))
    texts.push(JSON.stringify(structuredContent));

  let room: number = LIMITS.mcpResultChars;
  return texts.flatMap((whole) => {
    // Cutting first could leave half a secret, which would not be recognised.
    const text = room > 0 ? clip(hide(unescaped(whole), secrets), room) : '';
    room -= text.length;
    return text.trim() ? text : [];
  });
}

/** Go and .NET write signs such as & and + in JSON as escapes, in which a secret would pass unseen. */
function unescaped(text: string): string {
  return text.replace(/\\(?:u00([2-7][\da-f])|.)/gi, (escape, code: string | undefined) =>
    code ? JSON.stringify(String.fromCharCode(parseInt(code, 16))).slice(1, -1) : escape,
  );
}
