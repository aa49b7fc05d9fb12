import { FIRST_NAME_KEYS, LAST_NAME_KEYS, OWN_NAME_KEYS, OWNERS, plainKey, URL_KEYS } from '../record-fields.js';

const KINDS = [
  ...OWNERS,
  ...'firm startup vendor supplier customer client competitor institution brand candidate person'.split(' '),
  ...'firma unternehmen entreprise societe empresa azienda bedrijf'.split(' '),
];
const PLURALS = KINDS.map((kind) => kind.replace(/y$/, 'ie').replace(/s$/, 'se') + 's');

/** The headers of a column of names, the likeliest first. Two in one group are equally likely. */
const NAME_LABELS = [
  ['name'],
  [...OWN_NAME_KEYS, 'names', 'nom', 'nombre', 'nome', 'naam', 'navn', 'namn'],
  [...KINDS.flatMap((kind) => [`${kind}name`, `nameof${kind}`]), 'firmenname', 'raisonsociale'],
  [...KINDS, ...PLURALS],
  ['legalname'],
  ['title', 'label'],
];
const URL_LABELS = [
  ...URL_KEYS,
  ...'urls websites domains links domainname companydomainname webaddress websiteaddress webpage weburl www'.split(' '),
  ...'webseite siteweb sitioweb sitoweb'.split(' '),
];

/** `Société`, `SOCIETE *` and `Societe (required)` are one label. */
export function plainLabel(text: string): string {
  return plainKey(text.replace(/\s*\([^()]*\)$/, '').normalize('NFD'));
}

/** The lower, the likelier. -1 for any other label. */
export function nameRank(label: string): number {
  return NAME_LABELS.findIndex((group) => group.includes(label));
}

export function urlRank(label: string): number {
  return URL_LABELS.indexOf(label);
}

export function isKnownLabel(text: string): boolean {
  if (text.length > 60) return false;
  const label = plainLabel(text);
  return nameRank(label) >= 0 || urlRank(label) >= 0 || [...FIRST_NAME_KEYS, ...LAST_NAME_KEYS].includes(label);
}
