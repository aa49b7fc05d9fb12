export { isHomePage, pageKey, siteOf, webPlaceOf } from './addresses.js';
export { EntityIndex } from './entity-index.js';
export { parseName } from './entity-name.js';
export { withoutLegalForm } from './legal-form.js';
export { abbreviatedLetters, spellsWithSeveral } from './name-likeness.js';
export { remembering } from './remembering.js';
export { type Identity, Roster } from './roster.js';
export { urlWrittenIn } from './written-url.js';
