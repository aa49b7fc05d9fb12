/** A schedule that cannot be taken at its word. The message completes "schedule: ...". */
export class Misreading extends Error {}
