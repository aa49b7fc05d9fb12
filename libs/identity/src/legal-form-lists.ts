import { wordSet } from './name-words.js';

// Checked against the ISO 20275 code list. Forms that are also common words or surnames are left out.

const EITHER_END = [
  'llc jsc pjsc ojsc cjsc joint-stock-company public-joint-stock-company open-joint-stock-company',
  'closed-joint-stock-company limited-liability-company',
  'sarl sasu eurl sprl bvba asbl vzw société-anonyme aktiengesellschaft',
  'oy osakeyhtiö aktiebolag aktiebolaget aktieselskab aktieselskabet aksjeselskap',
  'sia uab vši mtü osaühing aktsiaselts akciju-sabiedrība sabiedrība-ar-ierobežotu-atbildību',
  'akcinė-bendrovė uždaroji-akcinė-bendrovė',
  'ooo oao mchj',
  'ооо оао пао зао ао нао фгуп гуп муп ип тоо тов тзов пат прат ват зат ат фоп таа аат ххк',
  'оод еоод ад еад доо дооел',
  'общество-с-ограниченной-ответственностью акционерное-общество публичное-акционерное-общество',
  'открытое-акционерное-общество закрытое-акционерное-общество',
  'товариство-з-обмеженою-відповідальністю акціонерне-товариство',
  'приватне-акціонерне-товариство публічне-акціонерне-товариство',
  'შპს სს սպը փբը բբը',
];

export const TRAILING_FORMS = wordSet(
  ...EITHER_END,
  'inc incorporated corp corporation co company llp lllp pllc lp ltd limited plc pty pte pvt pbc ulc cic fze fzco fzc',
  'fz-llc dmcc wll private-limited proprietary-limited public-limited-company public-company-limited',
  'limited-partnership limited-liability-partnership designated-activity-company teoranta ltée limitée',
  'gmbh mbh ggmbh gesmbh ag kg kgaa ug ohg gbr partg mbb ev se ug-haftungsbeschränkt und-co',
  'gesellschaft-mbh gesellschaft-mit-beschränkter-haftung kommanditgesellschaft eingetragener-verein',
  'sa sas snc scrl scarl sagl sicav cie et-cie société-à-responsabilité-limitée société-par-actions-simplifiée',
  'srl srls spa società-per-azioni società-a-responsabilità-limitata soc-coop società-cooperativa',
  'sl slu slne sau eirl eireli ltda limitada lda unipessoal sgps cia y-cía s-coop s-en-c s-de-rl',
  'sa-de-cv sab-de-cv sapi-de-cv s-de-rl-de-cv sociedad-anónima sociedad-limitada sociedade-anônima',
  'sociedad-de-responsabilidad-limitada sociedad-anónima-de-capital-variable',
  'nv bv vof cvba naamloze-vennootschap besloten-vennootschap',
  'ab abp publ as asa aps nuf oyj ehf ohf handelsbolag kommanditbolag',
  'kft zrt nyrt kkt korlátolt-felelősségű-társaság részvénytársaság zártkörűen-működő-részvénytársaság',
  'sro spol-s-ro akciová-společnost akciová-spoločnosť společnost-s-ručením-omezeným',
  'sp-z-oo sp-k sp-j spółka-z-oo spółka-akcyjna spółka-jawna spółka-komandytowa',
  'spółka-z-ograniczoną-odpowiedzialnością doo jdoo dooel shpk eood ood',
  'ltd-şti limited-şirketi anonim-şirketi san-ve-tic sanayi-ve-ticaret san-tic tic-ve-san ticaret-ve-sanayi',
  'αε επε ικε οε εε αβεε αεβε ανώνυμη-εταιρεία ανώνυμος-εταιρεία μονοπρόσωπη',
  'בעמ ذمم شذمم شمم شمع شمخ شمك شمل المحدودة',
  'kk kabushiki-kaisha godo-kaisha bhd berhad sdn sendirian tbk persero pcl लिमिटेड प्राइवेट-लिमिटेड',
);

export const LEADING_FORMS = wordSet(
  ...EITHER_END,
  'pt pt-persero zao pao tov oü kabushiki-kaisha شركة شرکت חברת',
  'công-ty công-ty-tnhh công-ty-cp công-ty-cổ-phần công-ty-tnhh-mtv công-ty-tnhh-một-thành-viên',
  'công-ty-trách-nhiệm-hữu-hạn cty cty-tnhh ctcp',
);

/** A legal form in "AB Volvo", and part of the name in "AB InBev", "AS Roma" or "SAS Institute". */
export const DOUBTFUL_LEADING_FORMS = wordSet('ab as sa sas sc nv bv cv ag mb ik ao too ps ks sci snc srl');

const DOTTED = [
  'd.d a.d k.s k.d s.c s.p v.o.s z.s o.p.s e.k e.g e.u a.m.b.a c.v c.a p.c g.k a.e e.p.e i.k.e t.a.ş sh.a',
  's.c.a s.c.s s.k.a s.a.a s.a.b s.a.c s.a.e s.a.l s.a.p s.a.p.a i/s k/s p/s',
].flatMap((line) => line.split(' ').map((form) => form.replaceAll('.', String.raw`\. ?`)));

/** Without their dots these could be words or initials. After "de", "C.V." is the end of a longer Mexican form. */
export const DOTTED_FORM = new RegExp(String.raw`[\s,](?<! de )(?:${DOTTED.join('|')}|oü)\.?\s*$`, 'iu');

/** Told from a word, a surname or a state only by their capitals. */
export const CASED_FORM = /[\s,](?:OU|Ky|eG|HB|ANS|DAC|EAD|PAO|ZAO|TOV|[Bb]t|Rt|hf)\.?\s*$/;

/** In scripts that put no space between the form and the name. */
export const UNSPACED_FORMS = new RegExp(
  [
    '[㈱㈲㈳㈴㈶㈾㈜㍿㊑㊒]|[(（][株有同名資社財医주유사재][)）]',
    '(?:株式|有限|合同|合資|合名)[会會]社|(?:一般|公益)?[社財]団法人|特定非営利活動法人|NPO法人',
    '(?:股份)?有限(?:责任|責任)?公司|股份公司',
    '(?:주식|유한|유한책임|합자|합명)회사|(?:사단|재단)법인',
    'บริษัท|ห้างหุ้นส่วน|จ(?:ำ|ํา)กัด|\\(มหาชน\\)|(?:บจก|บมจ|หจก)\\.',
  ].join('|'),
  'g',
);
