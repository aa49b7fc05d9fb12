export { AddressGuard } from './address-guard.js';
export { BlockedAddressError, guardedAgent } from './guarded-agent.js';
