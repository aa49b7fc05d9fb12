export { readSchedule, type Schedule } from './read-schedule.js';
export { nextSlots } from './slots.js';
