import type { NewColumn } from './enrichment.js';

export interface Example {
  objective: string;
  columns: NewColumn[];
}

const CAPITAL = { name: 'capital', type: 'Text' };
const POPULATION = { name: 'population', type: 'Number' };

/** Each gives matches on the sample, and fills its columns, even with the rules judge. */
export const EXAMPLES: Example[] = [
  { objective: 'Find landlocked countries in Africa that export gold', columns: [CAPITAL, POPULATION] },
  {
    objective: 'Find countries that export coffee with more than 10 million people',
    columns: [CAPITAL, { name: 'main_exports', type: 'List' }],
  },
  { objective: 'Find members of the EU but not NATO', columns: [CAPITAL, POPULATION] },
  {
    objective: 'Find countries with uranium as a natural resource',
    columns: [POPULATION, { name: 'natural_resources', type: 'List' }],
  },
];
