export { InquiriesModule } from './inquiries.module.js';
export { Judges } from './judges.service.js';
export { type Effort, effortOfProcessor, PROCESSOR, TIERS } from './tiers.js';
