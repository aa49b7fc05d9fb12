export { ModelClient } from './model-client.js';
export { type ModelRequest, PromptTooLongError } from './request.js';
export { type ModelSettings, OPENAI_MODELS, type Tier } from './settings.js';
