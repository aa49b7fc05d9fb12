import { carriedNames } from './carried-names.js';
import type { EntityKind } from './entity-kind.js';
import { type EntityName, parseName } from './entity-name.js';
import { areGeneric, GROUP_WORDS, TRADE_WORDS } from './generic-words.js';
import { DOUBTFUL_LEADING_FORMS } from './legal-form-lists.js';
import { spellingsOf } from './name-words.js';

/** A name that an entity may also go by, and how it follows from the name given. */
export interface Variant {
  name: EntityName;
  relation: 'whole' | 'carried' | 'without group' | 'without trade' | 'without leading form';
  /** The letters that a short form leaves out. */
  dropped: string;
}

export function variantsOf(text: string, name: EntityName, kind: EntityKind): Variant[] {
  if (name.words.length === 0) return [];
  const isBusiness = kind !== 'people' && kind !== 'works';
  return spellingsOf(text).flatMap((spelling) => {
    const whole = spelling === text ? name : parseName(spelling);
    const carried = carriedNames(spelling).map(parseName);
    const shortForms = isBusiness ? (carried.length > 0 ? carried : [whole]).flatMap(shortFormsOf) : [];
    return [
      { name: carried.length > 0 ? inAnyOrder(whole, carried) : whole, relation: 'whole', dropped: '' } as const,
      ...carried.map((part) => ({ name: part, relation: 'carried', dropped: '' }) as const),
      ...shortForms,
    ];
  });
}

/** One key for "Meta (formerly Facebook)" and "Facebook, now Meta". */
function inAnyOrder(whole: EntityName, parts: EntityName[]): EntityName {
  const keys = parts.map(({ key }) => key).sort();
  return { ...whole, key: keys.join(' ') };
}

function shortFormsOf(name: EntityName): Variant[] {
  const { words } = name;
  const shortened = (relation: Variant['relation'], start: number, end: number): Variant[] => {
    const kept = words.slice(start, end);
    if (kept.length === words.length || areGeneric(kept)) return [];
    const dropped = [...words.slice(0, start), ...words.slice(end)].join('');
    return [{ name: { ...name, words: kept, key: kept.join('') }, relation, dropped }];
  };
  const [first = ''] = words;
  const groupStart = words.findLastIndex((word) => !GROUP_WORDS.has(word)) + 1;
  const tradeStart = words.findLastIndex((word) => !GROUP_WORDS.has(word) && !TRADE_WORDS.has(word)) + 1;
  return [
    ...shortened('without group', GROUP_WORDS.has(first) ? 1 : 0, groupStart),
    ...(tradeStart < groupStart ? shortened('without trade', 0, tradeStart) : []),
    // A name has one legal form, so in "AB Science SA" the first two letters are not one.
    ...(DOUBTFUL_LEADING_FORMS.has(first) && !name.legalForm ? shortened('without leading form', 1, words.length) : []),
  ];
}
