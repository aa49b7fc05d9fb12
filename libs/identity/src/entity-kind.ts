import { wordSet, wordsOf } from './name-words.js';

/**
 * What a run's entities are, as far as identity cares.
 *
 * - `organisations` have a site each.
 * - `people` and `works` (products, papers, job posts) live on the site of an employer, a maker or a publisher.
 * - `things` are not people, and `unknown` may be. For both, the names and addresses must show whose site it is.
 */
export type EntityKind = 'organisations' | 'people' | 'works' | 'things' | 'unknown';

const ORGANISATIONS = wordSet(
  'company business firm startup start-up scaleup organisation organization institute institution agency charity',
  'nonprofit non-profit ngo foundation corporation enterprise association society cooperative fund vc bank club',
  'university college school hospital museum restaurant cafe hotel shop store studio clinic lab laboratory public-library',
  'vendor supplier manufacturer retailer insurer distributor wholesaler',
  'unternehmen firma firmen verein entreprise société empresa azienda aziende imprese bedrijf bedrijven företag',
  'firmy компании организации',
);
const PEOPLE = wordSet(
  'people person individual human man men woman women child children staff faculty alumni employee member candidate',
  'founder cofounder ceo cto cfo coo cmo vp executive director manager officer head lead leader president chair',
  'engineer researcher professor lecturer teacher student author writer editor speaker expert doctor nurse surgeon',
  'lawyer attorney judge banker inventor painter composer singer actor actress poet philosopher astronomer chef',
  'athlete player coach laureate senator minister mayor contact',
  'personen menschen mitarbeiter gründer forscher personne chercheur persona persone pessoa personer люди',
);
const WORKS = wordSet(
  'product brand model device tool app application software project library package repository service feature api',
  'paper article study publication report document book novel patent dataset trial post posting job position role',
  'vacancy opening listing offer plan course program programme degree grant event conference talk webinar podcast',
  'episode video film movie show song album game recipe dish drink drug item mutual-fund index-fund etf',
  'produkt produkte stellen stellenangebote artikel produit producto prodotti produto товары',
);

/** Endings that tell the kind of a noun in none of the lists: a chemist, a brewery, a Softwareunternehmen. */
const PERSON_ENDING = /(?:[^l]ist|alist|ician|arian|orian|preneur)s?$|(?:wo|s|chair)m[ae]n$/;
const ORGANISATION_ENDING =
  /(?:(?:[kwlhdn]|[ai]st|rs)eries|unternehmen|firmen|vereine|ereien|erias|企業|企业|会社|公司)$/;
/** A painter is a person, but an insurer or a printer is not. */
const MAY_BE_PEOPLE = /(?:er|or|eur|ant|ent|ect|ee|ian|ive)s$|^(?:entities|results|matches)$/;

/** "Founders of startups" are not startups. */
const QUALIFIER =
  /\s(?:of|at|in|on|from|for|with|by|about|near|behind|who|that|which|based|located|using|offering|selling|making|von|bei|aus|für|mit|de|des|du|en|di|em)\s.*|\s*[(:].*/isu;

export function kindOf(entityType: string): EntityKind {
  const phrases = entityType.replace(QUALIFIER, '').split(/,|\/|\s(?:and|or|&)\s/i);
  const kinds = phrases.map(kindOfPhrase);
  const last = kinds.at(-1) ?? 'unknown';
  // "Founders and companies" is a mixed list, while "oil and gas companies" is not.
  return last !== 'people' && kinds.includes('people') ? 'unknown' : last;
}

function kindOfPhrase(phrase: string): EntityKind {
  const all = wordsOf(phrase);
  // "Papers citing universities" are papers, while "job matching firms" are firms.
  const participle = all.findIndex(
    (word, index) => /(?:ing|ed)$/.test(word) && /s$|^people$/.test(all[index - 1] ?? '') && listedKind(all[index - 1]),
  );
  const words = participle < 0 ? all : all.slice(0, participle);
  const head = words.at(-1) ?? '';
  const listed = listedKind(words.slice(-2).join('')) ?? listedKind(head);
  if (listed) return listed;
  if (ORGANISATION_ENDING.test(head)) return 'organisations';
  if (PERSON_ENDING.test(head)) return 'people';
  return /^[a-z]+s$/.test(head) && !MAY_BE_PEOPLE.test(head) ? 'things' : 'unknown';
}

function listedKind(noun = ''): EntityKind | undefined {
  const forms = [noun, noun.replace(/s$/, ''), noun.replace(/es$/, ''), noun.replace(/ies$/, 'y')];
  const isIn = (nouns: Set<string>) => forms.some((form) => nouns.has(form));
  if (isIn(PEOPLE)) return 'people';
  if (isIn(WORKS)) return 'works';
  return isIn(ORGANISATIONS) ? 'organisations' : undefined;
}
