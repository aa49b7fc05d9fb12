// TypeScript has neither type. The tags say so in the OpenAPI document.

/** @asType integer */
export type Integer = number;

/** @format date-time */
export type Timestamp = string;
