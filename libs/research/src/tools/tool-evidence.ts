import { clip, LIMITS } from '#contract';
import { outlineJson } from '#documents';
import { type Evidence, Name, type SourceContent, type SourceText } from '#evidence';
import type { ToolChoice } from '#judges';
import { parseStorable } from '#schema';

const TITLE_CHARS = 300;
/** Parsing would round a number this long. */
const LONG_NUMBER = /[:,[]\s*-?\d{16}/;

/** A result as a source. Its address is not the server's, which may be private or hold a secret. */
export function toolSource({ server_name, tool_name, arguments: input }: ToolChoice, texts: string[]): SourceContent {
  return {
    url: `muster://mcp/${encodeURIComponent(server_name)}/${encodeURIComponent(tool_name)}`,
    title: clip(`${server_name}: ${tool_name} ${input}`, TITLE_CHARS),
    text: clip(texts.map(quotable).join('\n\n'), 2 * LIMITS.mcpResultChars),
  };
}

/** A call was made about the subject, so its result is the subject's own, unless that lists it among others. */
export function toolEvidence(source: SourceText, subjectName: string): Evidence {
  const { key } = new Name(subjectName);
  const sections = new Set(source.passages.flatMap(({ text }) => /^## (.*)/.exec(text)?.[1] ?? []));
  const isListed = sections.size > 1 && [...sections].some((heading) => new Name(heading).key === key);
  return { source, own: !isListed };
}

function quotable(text: string): string {
  const json = /^\s*[[{]/.test(text) && !LONG_NUMBER.test(text) ? parseStorable(text) : undefined;
  return (json !== undefined && outlineJson(json, 2 * LIMITS.mcpResultChars)) || text;
}
