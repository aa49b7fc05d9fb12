export { AddressGuard } from './address-guard.js';
export { Cookies } from './fetch/cookies.js';
export { type Fetched, Fetcher } from './fetch/fetcher.js';
export { BlockedAddressError, guardedAgent } from './guarded-agent.js';
export { errorCodeOf } from './http/error-code.js';
export { requestedWait } from './http/headers.js';
export { Throttle } from './http/throttle.js';
export { OutOfTimeError, pause, TimeBudget, untilAborted } from './http/waiting.js';
export { OutboundProxy } from './proxy/outbound-proxy.js';
export { serviceAgent } from './proxy/proxied-agent.js';
export { findChromium, launchChromium } from './render/chromium.js';
export { Renderer } from './render/renderer.js';
export { createWebSearch } from './search/create-web-search.js';
export {
  SEARCH_SETTING,
  type SearchPage,
  type SearchPlan,
  type SearchProviderId,
  type SearchResult,
  type SearchSettings,
  type WebSearch,
} from './search/web-search.js';
export { type Address, addressOf, isOpenAiHost } from './service/address.js';
export { allFailed } from './service/all-failed.js';
export { waitAfter } from './service/backoff.js';
export { Breaker } from './service/breaker.js';
export { type Complaint, complaintOf } from './service/complaint.js';
export { diagnose, type Failure } from './service/diagnosis.js';
export { countIn, type HttpReply, parseReply } from './service/reply.js';
export { hide, scrub } from './service/scrub.js';
export { policyAdmits, readDomain, type SourcePolicy } from './source-policy.js';
