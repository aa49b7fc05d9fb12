import { parseName } from './entity-name.js';

test.each([
  [
    '青葉電機',
    ['㈱青葉電機', '青葉電機（株）', '㈲青葉電機', '青葉電機㍿', '一般社団法人青葉電機', '青葉電機股份有限公司'],
  ],
  ['한빛전자', ['(주)한빛전자', '한빛전자㈜', '유한회사 한빛전자']],
  ['Zelta Ābele', ['SIA Zelta Ābele', 'SIA "Zelta Ābele"', 'AS „Zelta Ābele“', 'Zelta Ābele, UAB', 'OÜ Zelta Ābele']],
  ['Tern', ['Tern OÜ', 'Oy Tern Ab', 'Tern AB (publ)', 'Tern A/S', 'Tern ehf.', 'Tern Aktiengesellschaft']],
  [
    'Tern',
    ['Tern s. r. o.', 'Tern, spol. s r.o.', 'Tern a.s.', 'Tern d.o.o.', 'Tern d.d.', 'TERN D.D.', 'S.C. Tern S.R.L.'],
  ],
  ['Tern', ['Tern Sp. z o.o. sp.k.', 'Tern Spółka Akcyjna', 'Tern GmbH & Co. KG', 'Tern UG (haftungsbeschränkt)']],
  [
    'Tern',
    ['Tern, S.A. de C.V.', 'Tern S. de R.L. de C.V.', 'Tern S.à r.l.', 'Tern (Pty) Ltd', 'Tern Private Limited'],
  ],
  ['Tern', ['Tern A.Ş.', 'Tern San. ve Tic. Ltd. Şti.', 'PT Tern (Persero) Tbk', 'Công ty TNHH MTV Tern']],
  ['Колос', ['ТОВ «Колос»', '"Колос" ЕООД', 'Общество с ограниченной ответственностью «Колос»']],
  ['Αστήρ', ['Αστήρ Α.Ε.', 'ΑΣΤΗΡ Ι.Κ.Ε.']],
  ['אלון', ['אלון בע"מ', 'אלון בע״מ']],
  ['النور', ['شركة النور ذ.م.م', 'النور ش.م.ع.']],
  ['สยามทอง', ['บริษัท สยามทอง จำกัด (มหาชน)', 'บริษัทสยามทองจำกัด', 'บจก. สยามทอง']],
])('%s has one key with or without its legal form', (name, forms) => {
  expect(forms.map((form) => parseName(form).key)).toEqual(forms.map(() => parseName(name).key));
});

test.each([
  ['AB Norrsken', 'abnorrsken'],
  ['A.S. Verona', 'asverona'],
  ['UAB Medicine', 'uabmedicine'],
  ['Kung Pao', 'kungpao'],
  ['Gaming PC', 'gamingpc'],
  ['Li Ou', 'liou'],
  ['SIA', 'sia'],
  ['Limited', 'limited'],
  ['株式会社', '株式会社'],
])('%s keeps what only looks like a legal form', (name, key) => {
  expect(parseName(name).key).toBe(key);
});
