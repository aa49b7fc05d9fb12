export { MonitorClock } from './monitor-clock.service.js';
export { MonitorControl, type MonitorInput } from './monitor-control.service.js';
export { MonitorReader } from './monitor-reader.service.js';
export type { MonitorRef } from './monitor.js';
export { MonitorsModule } from './monitors.module.js';
export { RoundStarting } from './round-starting.service.js';
