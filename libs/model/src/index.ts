export { imageIn, type ModelImage } from './image.js';
export { ModelClient } from './model-client.js';
export { AnswerTooLongError, ImageRefusedError, type ModelRequest, PromptTooLongError } from './request.js';
export { type ModelSettings, OPENAI_MODELS, type Tier } from './settings.js';
