import type { JsonObject } from '#contract';

export interface ServerConfig {
  name: string;
  url: string;
  headers: Record<string, string>;
  /** Null allows them all. */
  allowedTools: string[] | null;
}

export interface Tool {
  name: string;
  description: string;
  /** The JSON Schema of its arguments, as text. */
  input: string;
}

/** One server's allowed tools. No credential comes out of it. A method throws `McpFailure`, or its signal's reason. */
export interface Toolbox {
  readonly name: string;
  readonly allowedTools: string[] | null;
  list(signal: AbortSignal): Promise<Tool[]>;
  /** The texts in the tool's result. */
  call(tool: string, input: JsonObject, signal: AbortSignal): Promise<string[]>;
}
