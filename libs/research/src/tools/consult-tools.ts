import { randomUUID } from 'node:crypto';
import { isObject, isRefusal, type McpToolCall, type WorkContext } from '#contract';
import type { Evidence, SourceContent, SourceText } from '#evidence';
import type { Field, Judge, Subject, ToolChoice } from '#judges';
import { McpFailure, type Toolbox } from '#mcp';
import { parseStorable } from '#schema';
import { offerTools } from './offer-tools.js';
import { toolEvidence, toolSource } from './tool-evidence.js';

export interface Consultation {
  subject: Subject;
  fields: Field[];
  toolboxes: Toolbox[];
  /** How often the judge may choose, and how many calls it may make in all. */
  toolRounds: number;
  toolCalls: number;
  store(content: SourceContent): Promise<SourceText>;
}

export interface Consulted {
  evidence: Evidence[];
  calls: McpToolCall[];
  /** What went wrong with servers and tools, in sentences for the basis. */
  failures: string[];
}

const NEEDS_MODEL = 'MCP servers were not used, because choosing tools takes a model and this worker has none.';

/** Lets the judge call tools about the subject, and keeps their results as evidence. No tool's failure is thrown. */
export async function consultTools(consultation: Consultation, judge: Judge, context: WorkContext): Promise<Consulted> {
  const { subject, fields, toolboxes, toolRounds, toolCalls } = consultation;
  if (toolboxes.length === 0) return { evidence: [], calls: [], failures: [] };
  if (!judge.chooseTools) {
    context.warn({ type: 'mcp_needs_model', message: NEEDS_MODEL });
    return { evidence: [], calls: [], failures: [NEEDS_MODEL] };
  }

  const { servers, failures } = await offerTools(toolboxes, context);
  const consulted: Consulted = { evidence: [], calls: [], failures };
  const { calls } = consulted;
  for (let round = 0; servers.length > 0 && round < toolRounds && calls.length < toolCalls; round++) {
    const before = calls.length;
    const question = { subject, fields, servers, made: [...calls], callsLeft: toolCalls - before };
    const choices = await judge.chooseTools(question, context).catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
      const message = `The model could not choose MCP tools. ${error.message}`;
      context.warn({ type: 'mcp_tool_failed', message });
      failures.push(message);
      return [];
    });
    for (const choice of choices.map(tidied)) {
      if (calls.length < toolCalls && !calls.some((call) => isSame(call, choice)))
        await make(choice, consultation, consulted, context);
    }
    if (calls.length === before) break;
  }
  return consulted;
}

async function make(choice: ToolChoice, consultation: Consultation, consulted: Consulted, context: WorkContext) {
  const call = { tool_call_id: `call_${randomUUID().replaceAll('-', '')}`, ...choice };
  const toolbox = consultation.toolboxes.find(({ name }) => name === choice.server_name);
  const input = parseStorable(choice.arguments);
  try {
    if (!toolbox) throw new McpFailure('There is no server of this name.');
    if (!isObject(input)) throw new McpFailure('The arguments are not a JSON object.');
    const ask = () => toolbox.call(choice.tool_name, input, context.signal);
    const texts = await (context.once?.(choice, ask) ?? ask());
    consulted.calls.push({ ...call, content: texts.join('\n\n'), error: null });
    if (texts.length === 0) return;
    const source = await consultation.store(toolSource(choice, texts));
    consulted.evidence.push(toolEvidence(source, consultation.subject.name));
  } catch (error) {
    if (!(error instanceof McpFailure)) throw error;
    consulted.calls.push({ ...call, content: null, error: error.inFull });
    consulted.failures.push(`A call to "${choice.tool_name}" on "${choice.server_name}" failed. ${error.inFull}`);
    // A run has room for few warnings, so the tool and its words are left to the basis.
    if (toolbox)
      context.warn({
        type: 'mcp_tool_failed',
        message: `A call to the MCP server "${toolbox.name}" failed. ${error.message}`,
      });
  }
}

/** Spacing must not make a repeated call look new. Models write nothing for a tool that takes nothing. */
function tidied(choice: ToolChoice): ToolChoice {
  const input = parseStorable(choice.arguments.trim() || '{}');
  return input === undefined ? choice : { ...choice, arguments: JSON.stringify(input) };
}

function isSame(a: ToolChoice, b: ToolChoice): boolean {
  return a.server_name === b.server_name && a.tool_name === b.tool_name && a.arguments === b.arguments;
}
