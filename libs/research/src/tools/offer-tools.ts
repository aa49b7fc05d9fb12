import { allFinished, clip, LIMITS, type WorkContext } from '#contract';
import { toolEntry, type ToolQuestion } from '#judges';
import { McpFailure, type Tool, type Toolbox } from '#mcp';

/** Shared among the servers. */
const CATALOGUE_CHARS = LIMITS.mcpCatalogueChars;

/** The tools to show the model, and why any server has none to show. */
export async function offerTools(
  toolboxes: Toolbox[],
  context: WorkContext,
): Promise<{ servers: ToolQuestion['servers']; failures: string[] }> {
  const failures: string[] = [];
  const servers = await allFinished(
    toolboxes.map(async (toolbox) => {
      const { name } = toolbox;
      try {
        return { name, tools: await toolsOf(toolbox, CATALOGUE_CHARS / toolboxes.length, context) };
      } catch (error) {
        if (!(error instanceof McpFailure)) throw error;
        const failed = `The MCP server "${name}" could not be used.`;
        context.warn({ type: 'mcp_server_failed', message: `${failed} ${error.message}` });
        failures.push(`${failed} ${error.inFull}`);
        return { name, tools: [] };
      }
    }),
  );
  return { servers: servers.filter(({ tools }) => tools.length > 0), failures };
}

async function toolsOf(toolbox: Toolbox, budget: number, context: WorkContext): Promise<Tool[]> {
  const warn = (problem: string) =>
    context.warn({ type: 'mcp_tools_unavailable', message: `The MCP server "${toolbox.name}" ${problem}` });
  const tools = await toolbox.list(context.signal);
  const missing = (toolbox.allowedTools ?? []).filter((allowed) => !tools.some(({ name }) => name === allowed));
  if (missing.length > 0) warn(`lacks these allowed_tools: ${clip(missing.join(', '), 500)}.`);
  if (tools.length === 0) throw new McpFailure('It has no tool that is allowed.');

  let room = budget;
  const shown = tools.filter((tool) => {
    const { length } = toolEntry(tool);
    if (length > room) return false;
    room -= length;
    return true;
  });
  if (shown.length < tools.length)
    warn(`has ${tools.length} tools, and the model can be shown ${shown.length}. Choose some with allowed_tools.`);
  return shown;
}
