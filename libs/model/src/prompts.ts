import type { JsonObject } from '#contract';

export function shapePrompt(schema: JsonObject): string {
  return `Reply with one JSON object and nothing else. It must follow this JSON Schema, with every listed property present and no others:
${JSON.stringify(schema)}`;
}

export function correctionPrompt(faults: string[]): string {
  return `That reply cannot be used:
${faults.map((fault) => `- ${fault}`).join('\n')}
Send the whole JSON object again with these faults corrected, and nothing else. Do not make up facts to correct them.`;
}
