import { Roster } from './roster.js';

// The hosts are labels: nothing here connects to them.
const entity = (written: string) => {
  const [name, url = null] = written.split(' @ ');
  return { name, url };
};

/** Whether each finds the other, in both orders. Each is written as "name" or "name @ url". */
function merges(entityType: string, a: string, b: string): boolean[] {
  return [
    [a, b],
    [b, a],
  ].map((pair) => distinct(entityType, pair).length === 1);
}

function distinct(entityType: string, list: string[]): string[] {
  const roster = new Roster<true>(entityType);
  return list.filter((written) => !roster.find(entity(written)) && (roster.add(entity(written), true), true));
}

const [ONE, TWO] = [
  [true, true],
  [false, false],
];

describe('two names with one home page', () => {
  test.each([
    ['companies', true],
    ['savings banks in Norway', true],
    ['oil and gas companies', true],
    ['restaurants', true],
    ['VC funds', true],
    ['craft breweries', true],
    ['Softwareunternehmen aus Bayern', true],
    ['people', false],
    ['investment bankers', false],
    ['angel investors', false],
    ['founders of startups', false],
    ['founders and companies', false],
    ['marine biologists', false],
    ['job posts', false],
    ['papers citing universities', false],
    ['companies hiring engineers', true],
    ['index funds', false],
    ['wines', false],
  ])('among %s are one entity whatever the names: %j', (entityType, expected) => {
    expect(merges(entityType, 'Ada Byron @ acme.test', 'Bo Chen @ acme.test')).toEqual([expected, expected]);
  });

  test.each([
    ['climbing gyms', 'Crux Hall @ crux.test', 'Boulder Barn @ crux.test', ONE],
    ['orchestras', 'Vale Players @ music.test', 'Dale Sinfonia Ltd @ music.test', ONE],
    ['panimot', 'Kuura @ kuura.test', 'Pohjolan Juomat Oy @ kuura.test', ONE],
    ['climbing gyms', 'Crux Oslo @ crux.test', 'Crux Rome @ crux.test', TWO],
    ['wines', 'Red Wine @ wine.test', 'Old Vines @ wine.test', TWO],
    ['Zahnärzte', 'Ada Byron @ adabyron.test', 'Bo Chen @ adabyron.test', TWO],
    ['products', 'Crux @ crux.test', 'Boulder Mat @ crux.test', TWO],
    ['research papers', 'Crux @ crux.test', 'Holds Revisited @ crux.test', TWO],
  ])('among %s go by what %s and %s show', (entityType, a, b, expected) => {
    expect(merges(entityType, a, b)).toEqual(expected);
  });
});

describe('organisations', () => {
  test.each([
    ['AB Norrsken @ norrsken.test', 'Norrsken'],
    ['AB Norrsken', 'Norrsken AB'],
    ['AS Põhja Puit', 'Põhja Puit'],
    ['AS Verona @ club.test', 'AS Verona'],
    ['Bäckerei Köhler', 'Baeckerei Koehler GmbH'],
    ['Lumo (formerly Brightbox)', 'Brightbox Inc.'],
    ['Lumo, formerly known as Brightbox @ lumo.test', 'Lumo'],
    ['Lumo f/k/a Brightbox', 'Brightbox (now Lumo)'],
    ['Tern Foods LLC DBA Pier Nine', 'Pier Nine'],
    ['Lumo GmbH (vormals Hellkasten AG)', 'Hellkasten'],
    ['National Anvil Council (NAC)', 'NAC'],
    ['National Anvil Council (NAC)', 'NAC – National Anvil Council'],
    ['SFV (Swedish Forest and Game Agency)', 'Swedish Forest and Game Agency'],
    ['青葉電機 (Aoba Electric)', '株式会社青葉電機'],
    ['Tern Group plc', 'Tern'],
    ['Tern Group @ tern.test', 'Tern Technology @ tern.test'],
    ['Grupo Tern', 'Tern @ tern.test'],
    ['Tern Technology @ tern.test', 'Tern'],
    ['Helsingin satama @ wiki.test/Helsingin_satama', 'Helsingin sataman @ wiki.test/Helsingin_satama'],
  ])('%s is %s', (a, b) => {
    expect(merges('companies', a, b)).toEqual(ONE);
  });

  test.each([
    ['AS Verona', 'Verona'],
    ['AS Verona', 'Verona @ verona.test'],
    ['SAS Institute', 'Institute'],
    ['SA Water Works @ sawaterworks.test', 'Water Works'],
    ['SIA Engineering', 'UAB Engineering'],
    ['Vesta (asteroid)', 'Vesta (goddess)'],
    ['Tern (Germany)', 'Tern (France)'],
    ['Tern (Germany) @ tern.test', 'Tern (France) @ tern.test'],
    ['United Steel Alloys (USA)', 'USA'],
    ['CSL (Northern Institute of Technology)', 'Northern Institute of Technology'],
    ['National Anvil Council (NAC)', 'Nordic Art Centre (NAC)'],
    ['Tern LLC d/b/a Pier Nine', 'Tern LLC d/b/a Dock Ten'],
    ['Lumo (formerly part of Brightbox)', 'Brightbox'],
    ['Lumo (formerly Brightbox) @ lumo.test', 'Brightbox @ boxes.test'],
    ['Tern Group plc', 'TERN SE'],
    ['Tern Group @ tern.test', 'Tern @ birds.test'],
    ['Tern Technology', 'Tern'],
    ['Tern Technology', 'Tern Systems'],
    ['Tern Energy @ tern.test/energy', 'Tern @ tern.test'],
    ['Tern @ muster://collections/a/1', 'Tern Group @ muster://collections/a/2'],
  ])('%s is not %s', (a, b) => {
    expect(merges('companies', a, b)).toEqual(TWO);
  });
});

describe('people', () => {
  test.each([
    ['Prof. Dr. Elin Sandell', 'Elin Sandell, PhD'],
    ['Sandell, Elin', 'Elin Sandell'],
    ['Elin Maria Sandell', 'Elin Sandell'],
    ['E. M. Sandell', 'Elin Maria Sandell'],
    ['Sandell, E.M.', 'Elin Sandell'],
    ['Tom Reed Jr.', 'Tom Reed'],
    ['Dr.-Ing. A.-M. Roux', 'Anne-Marie Roux'],
    ['Berg, Joost van der', 'Joost van der Berg'],
    ['Omar al-Rashid', 'Omar Rashid'],
    ['Dr. Jörg Köhler', 'Joerg Koehler'],
    ['Elin Sandell (née Ek)', 'Dr. Elin Sandell'],
    ['Sandell @ lab.test/team', 'Elin Sandell @ lab.test/team'],
    ['van der Berg @ lab.test/team', 'Joost van der Berg @ lab.test/team'],
    ['E. Sandell @ lab.test/team', 'Elin Sandell @ lab.test/team'],
    ['Piotra Zielińskiego @ wiki.test/Piotr_Zieliński', 'Piotr Zieliński @ wiki.test/Piotr_Zieliński'],
  ])('%s is %s', (a, b) => {
    expect(merges('chemists', a, b)).toEqual(ONE);
  });

  test.each([
    ['Sandell', 'Elin Sandell'],
    ['E. Sandell', 'Elin Sandell'],
    ['Elin M. Sandell', 'Elin K. Sandell'],
    ['Sandell, A.B.', 'Sandell, S.A.'],
    ['Ana Sá', 'Ana Co'],
    ['Anne-Marie Roux', 'Anne Roux'],
    ['Tom Reed Jr.', 'Tom Reed Sr.'],
    ['Joost van Berg', 'Joost de Berg'],
    ['Dr. Elin Sandell @ a.test', 'Elin Sandell @ b.test'],
    ['Elin Maria Sandell @ elinsandell.test', 'Nils Sandell @ elinsandell.test'],
    ['Ivan Belov @ lab.test/team', 'Ivana Belova @ lab.test/team'],
  ])('%s is not %s', (a, b) => {
    expect(merges('chemists', a, b)).toEqual(TWO);
  });

  test.each([
    [['Sandell @ sandell.test', 'Elin Sandell @ sandell.test', 'Nils Sandell @ sandell.test']],
    [['Tom Reed', 'Tom A. Reed', 'Tom B. Reed']],
  ])('a short name stands for only one of %j', (list) => {
    expect(distinct('people', list)).toEqual([list[0], list[2]]);
  });

  test('a short name that fits two people is neither', () => {
    expect(distinct('people', ['Tom A. Reed', 'Tom B. Reed', 'Tom Reed'])).toHaveLength(3);
  });

  test.each([
    ['Dr. Elin Sandell', 'Elin M. Sandell', ONE],
    ['Sandell, Elin', 'Elin Sandell', ONE],
    ['First Union Mill', 'First Mill', TWO],
    ['Paris, TX', 'Paris, Tennessee', TWO],
    ['R. STEIN AG', 'RHEINWERK AG', TWO],
    ['W. P. Carr Brewing', 'Wharf Brewing', TWO],
  ])('in a list of unknown kind, %s and %s must show that they are people', (a, b, expected) => {
    expect(merges('entities', a, b)).toEqual(expected);
  });
});
