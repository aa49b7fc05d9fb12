/** Stands in for the user's `prompt` when there is none. */
export const AUTO_REQUEST =
  'Extract all the structured information that the sample holds, clearly and concisely. Leave out menus and boilerplate.';
