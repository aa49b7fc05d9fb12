import type { WebRecord } from '../../test/stand-ins/loopback-web/index.js';
import { Random } from '../../test/stand-ins/loopback-web/random.js';

const SYLLABLES = 'ba cor del fen gar hol is jun kel lor mar nor os pel quin ras sol tor ul ven'.split(' ');
const TRADES = ['Works', 'Group', 'Industries', 'Holdings', 'Systems'];
const PRODUCTS = ['anvils', 'kayaks', 'lanterns', 'ropes', 'pumps', 'valves', 'clocks', 'saddles'];
const BUYERS = ['shipyards', 'farms', 'hospitals', 'schools', 'railways', 'hotels'];
const HOMES = ['Bergen, Norway', 'Lyon, France', 'Graz, Austria', 'Porto, Portugal', 'Turku, Finland'];
const YEARS = Array.from({ length: 100 }, (_, index) => 1900 + index);

export interface Company extends WebRecord {
  founded: number;
  home: string;
}

/** Made-up companies. Each hundred has every year from 1900 to 1999 once, in an order that the seed decides. */
export function makeCompanies(count: number, seed: number): Company[] {
  const random = new Random(seed, 'companies');
  const years = Array.from({ length: Math.ceil(count / 100) }, () => random.sample(YEARS, 100)).flat();
  return years.slice(0, count).map((founded, index) => {
    const word = wordFor(index);
    const name = `${word[0].toUpperCase()}${word.slice(1)} ${random.pick(TRADES)}`;
    const [home, [product, other]] = [random.pick(HOMES), random.sample(PRODUCTS, 2)];
    const text = [
      `${name} designs, manufactures and sells ${product} in Europe and internationally.`,
      `It also offers ${other}, spare parts and repairs.`,
      `The company serves ${random.sample(BUYERS, 2).join(' and ')}, and has ${random.between(20, 900)} employees.`,
      `${name} was founded in ${founded} and is headquartered in ${home}.`,
    ].join(' ');
    return { name, url: `https://${word}.test/`, text, founded, home };
  });
}

/** Distinct for 160,000 numbers, since the factor shares no divisor with that. */
function wordFor(index: number): string {
  const digits = ((index * 7_919) % 20 ** 4).toString(20).padStart(4, '0');
  return [...digits].map((digit) => SYLLABLES[Number.parseInt(digit, 20)]).join('');
}

export function csvOf(companies: Company[]): Buffer {
  const lines = companies.map(({ name, url, text }) => `"${name}","${url}","${text}"\n`);
  return Buffer.from(`Company,Website,About\n${lines.join('')}`);
}

/** A run that so many in a hundred pass. No word of the condition tells which, so each must be judged. */
export function foundingRun(percent: number, source: string, match_limit = 1_000) {
  const year = 1900 + percent;
  return {
    objective: `Find companies founded before ${year}`,
    entity_type: 'companies',
    match_conditions: [{ name: 'founded', description: `Company must have been founded before ${year}.` }],
    generator: 'core',
    match_limit,
    sources: [source],
  };
}
