import { languageOf } from './language.js';

test.each([
  ['The firm makes anvils and sells them abroad.', 'eng'],
  ['Die Firma stellt Ambosse her und verkauft sie seit vielen Jahren auch im Ausland.', 'deu'],
  ["L'entreprise fabrique des enclumes et les vend dans toute la région depuis des années.", 'fra'],
  ['Компания производит наковальни и продаёт их за рубежом уже много лет.', 'rus'],
  ['当社は金床を製造し、海外にも販売しています。', 'jpn'],
  ['Alder Forge, Birch Works, Cedar Metals, Dune Tools, Elm Foundry', null],
  ['', null],
])('%j is in %s', (text, language) => {
  expect(languageOf(text)).toBe(language);
});
