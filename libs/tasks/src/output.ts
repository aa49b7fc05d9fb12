import type { FieldBasis, Json, JsonObject, TaskOutput } from '#contract';
import { type Finding, Name } from '#research';
import { asText, type Shape } from './question.js';

const UNQUOTED = 'It was given with the rest of the list, but no quote for the list names it.';

export function outputOf(shape: Shape, findings: Finding[], calls: TaskOutput['mcp_tool_calls']): TaskOutput {
  if (shape.type === 'text') {
    const basis = findings.map((finding) => ({ ...basisOf(finding), field: 'output' }));
    // Text cannot be null, and a sentence in its place could be taken for an answer.
    return { type: 'text', content: asText(findings[0]?.value ?? ''), basis, mcp_tool_calls: calls };
  }
  return {
    type: 'json',
    content: Object.fromEntries(findings.map(({ field, value }) => [field, value])),
    basis: findings.flatMap((finding) => [basisOf(finding), ...basesOfItems(finding)]),
    output_schema: shape.drafted ? (shape.schema as JsonObject) : null,
    mcp_tool_calls: calls,
  };
}

function basisOf({ field, reasoning, confidence, citations }: Finding): FieldBasis {
  return { field, reasoning, confidence, citations };
}

/** A list is quoted as a whole. An item gets only the excerpts that name it, so that it claims no support it lacks. */
function basesOfItems(list: Finding): FieldBasis[] {
  if (!Array.isArray(list.value)) return [];
  return list.value.map((item, index) => {
    const field = `${list.field}.${index}`;
    const name = new Name(labelOf(item));
    const citations = list.citations
      .map((citation) => ({ ...citation, excerpts: citation.excerpts.filter((excerpt) => name.occursIn(excerpt)) }))
      .filter(({ excerpts }) => excerpts.length > 0);
    if (citations.length > 0) return { ...basisOf(list), field, citations };
    return { field, reasoning: UNQUOTED, confidence: 'low', citations };
  });
}

/** An object goes by its first text, which is usually its name. */
function labelOf(item: Json): string {
  if (item === null || typeof item !== 'object') return String(item ?? '');
  const members: Json[] = Object.values(item);
  return labelOf(members.find((member) => typeof member === 'string') ?? members[0] ?? null);
}
