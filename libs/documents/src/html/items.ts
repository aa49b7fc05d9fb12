import { isLine, type Line, type Part } from '../outline.js';
import { runTogether } from '../span.js';
import type { Measure } from './measure.js';
import { type Element, isElement, oneOf } from './tree.js';

/** One passage, less the room of the list marker. */
const ITEM_CHARS = 990;
const NAME_CHARS = 120;
/** A date, a tag or a logo may stand above a card's heading. */
const LINES_ABOVE_HEADING = 4;
const CARD_TAGS = oneOf('div article section a figure details address blockquote dl table');

/** The children that repeat one pattern, as the cards of a grid do. */
export function cardsIn(parent: Element, sizeOf: Measure): Set<Element> {
  const groups = new Map<string, Element[]>();
  for (const child of parent.children) {
    if (!isElement(child) || !(CARD_TAGS.has(child.name) || child.name.includes('-'))) continue;
    const firstClass = /\S+/.exec(child.attributes.class ?? '')?.[0] ?? '';
    const pattern = `${child.name}.${firstClass.replace(/\d+/g, '')}`;
    const group = groups.get(pattern) ?? [];
    group.push(child);
    groups.set(pattern, group);
  }
  return new Set(
    [...groups.values()].flatMap((group) => {
      const headed = group.filter((card) => sizeOf(card).headings > 0).length;
      // Where only some have a heading, they are the rows of a layout, and the others go on from those.
      return group.length > 1 && (headed === 0 || (headed > 1 && headed >= group.length * 0.75)) ? group : [];
    }),
  );
}

/** Makes a list item or a card one passage, or else a section of its own, so that its facts stay with its name. */
export function shapeItem(all: Part[], { isListed }: { isListed: boolean }): Part[] {
  const parts = withoutEchoes(all);
  const lines = parts.filter(isLine);
  const [first] = lines;
  if (!first) return [];
  if (lines.length === 1) return first.kind === 'text' && isListed ? [asItem(first)] : parts;

  const heading = lines.find(({ kind }) => kind === 'heading');
  if (heading) {
    const above = parts.slice(0, parts.indexOf(heading));
    const isLate = above.length <= LINES_ABOVE_HEADING && above.every((part) => isLine(part) && isShort(part));
    return section(isLate ? [heading, ...parts.filter((part) => part !== heading)] : parts);
  }

  const isFlat = lines.every(({ kind }) => kind === 'text' || kind === 'field');
  const chars = lines.reduce((sum, { text }) => sum + text.length + 3, 0);
  if (isFlat && chars <= ITEM_CHARS) return [asItem(runTogether(lines))];
  if (first.kind === 'text' && isShort(first) && !/[.!?。]$/.test(first.text.replace(/\b\p{L}{1,4}\.$/u, ''))) {
    return section(parts.map((part) => (part === first ? { ...first, kind: 'name' } : part)));
  }
  return first.kind === 'text' && isListed ? parts.map((part) => (part === first ? asItem(first) : part)) : parts;
}

function section(parts: Part[]): Part[] {
  return [{ kind: 'enter' }, ...parts, { kind: 'leave', level: 1 }];
}

function asItem({ text, anchors }: Pick<Line, 'text' | 'anchors'>): Line {
  return { kind: 'item', text, anchors };
}

function isShort({ text }: Line): boolean {
  return text.length <= NAME_CHARS;
}

/** A logo's text usually repeats the name beside it. The name then takes over its link. */
function withoutEchoes(parts: Part[]): Part[] {
  const written = parts.filter(isLine).filter((line) => !line.pictured && isShort(line) && line.text.length > 2);
  return parts.filter((part) => {
    if (!isLine(part) || !part.pictured || part.kind !== 'text') return true;
    const name = written.slice(0, 5).find(({ text }) => part.text.toLowerCase().includes(text.toLowerCase()));
    name?.anchors.push(...part.anchors.map(({ url }) => ({ url, text: name.text, start: 0 })));
    return !name;
  });
}
