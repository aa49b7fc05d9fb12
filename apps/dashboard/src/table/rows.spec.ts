import { rowsOf } from './rows.js';

const row = (name, match_status, verdict?, staff?) => ({
  name,
  match_status,
  output: verdict && {
    old: { type: 'match_condition', verdict, value: null },
    staff: { type: 'enrichment', value: staff ?? null },
  },
});
const CANDIDATES = [
  row('Dune', 'generated'),
  row('Éclair', 'matched', 'met', 20_000),
  row('Birch', 'unmatched', 'unknown'),
  row('Cedar', 'matched', 'met'),
  row('Alder', 'matched', 'met', 3),
];

test.each([
  [{}, false, 'Éclair Cedar Alder'],
  [{}, true, 'Éclair Cedar Alder Dune'],
  [{ tab: 'unmatched' }, true, 'Birch'],
  [{ tab: 'all', verdict: { field: 'old', verdict: 'unknown' } }, true, 'Birch'],
  [{ search: ' 20000 ECLA' }, false, 'Éclair'],
  [{ tab: 'all', sort: { descending: false } }, false, 'Alder Birch Cedar Dune Éclair'],
  [{ sort: { field: 'staff', descending: false } }, false, 'Alder Éclair Cedar'],
  [{ sort: { field: 'staff', descending: true } }, false, 'Éclair Alder Cedar'],
  [{ tab: 'all', sort: { field: 'old', descending: true } }, false, 'Birch Éclair Cedar Alder Dune'],
])('the view %j, with the run active: %s, shows %s', (view, isActive, names) => {
  const rows = rowsOf(CANDIDATES, { tab: 'matched', search: '', ...view }, isActive);
  expect(rows.map(({ name }) => name).join(' ')).toBe(names);
});
