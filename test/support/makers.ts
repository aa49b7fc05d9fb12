const FIRST = ['Alder', 'Birch', 'Cedar', 'Dune', 'Ember', 'Fjord', 'Granite', 'Heather', 'Iris', 'Juniper'];
const SECOND = ['Forge', 'Works', 'Craft', 'Mill', 'Yard', 'Foundry'];
const PRODUCTS = ['anvils', 'kayaks', 'lanterns'];
const HOMES = ['Bergen, Norway', 'Lyon, France'];

/** Sixty made-up companies: twenty for each product, half of them in Norway. */
export const MAKERS = FIRST.flatMap((first) => SECOND.map((second) => `${first} ${second}`)).map((name, index) => {
  const [product, home, founded, employees] = [PRODUCTS[index % 3], HOMES[index % 2], 1900 + 2 * index, 10 + index];
  return {
    name,
    url: `https://${name.toLowerCase().replace(' ', '-')}.test/`,
    text: [
      `${name} manufactures ${product}. The company was founded in ${founded} and is headquartered in ${home}.`,
      `Employees: ${employees}`,
    ].join('\n\n'),
    product,
    home,
    founded,
    employees,
  };
});

export const ANVILS = { name: 'anvils', description: 'Company must manufacture anvils.' };
export const NORWAY = { name: 'norway', description: 'Company must be headquartered in Norway.' };

export const ANVIL_MAKERS = MAKERS.filter(({ product }) => product === 'anvils');
export const NORWEGIAN_ANVIL_MAKERS = ANVIL_MAKERS.filter(({ home }) => home.endsWith('Norway'));

export const EMPLOYEES = {
  type: 'json' as const,
  json_schema: { type: 'object', properties: { employees: { type: 'integer', description: 'Employees' } } },
};

export function anvilRun(changes: object = {}) {
  return {
    objective: 'Find companies that manufacture anvils',
    entity_type: 'companies',
    match_conditions: [ANVILS],
    generator: 'core' as const,
    match_limit: 5,
    sources: ['makers'],
    ...changes,
  };
}
