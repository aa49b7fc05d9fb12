import type { JsonObject, WorkContext } from '#contract';
import type { ModelRequest } from './request.js';
import type { ModelSettings, Tier } from './settings.js';

export declare class ModelClient {
  constructor(settings: ModelSettings);
  modelOf(tier: Tier): string;
  ask(request: ModelRequest, context: WorkContext): Promise<JsonObject>;
  close(): Promise<void>;
}
