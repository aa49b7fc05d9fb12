const MAX_NAMED_DOMAINS = 20;

const INSTRUCTIONS = `The input is a web search query, not a question or an instruction.
Search the web for it once, keeping its wording.
Then list the ten most relevant pages, one short line each, and cite every one. Write nothing else.`;

/** `domains` are those that the tool's own filter cannot express. */
export function searchInstructions(domains: string[]): string {
  if (domains.length === 0 || domains.length > MAX_NAMED_DOMAINS) return INSTRUCTIONS;
  return `${INSTRUCTIONS}\nSearch only sites whose names end in one of these: ${domains.join(', ')}`;
}
