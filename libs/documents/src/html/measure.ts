import { type Element, HEADINGS, isElement, SILENT } from './tree.js';

/** What an element holds, itself included. */
export interface Size {
  chars: number;
  /** The characters in links that lead to other pages or run scripts, which leaves out mail and phone links. */
  linkChars: number;
  links: number;
  headings: number;
  tables: number;
  /** Fields that a visitor types into. */
  inputs: number;
  /** `<main>` and `<h1>`, which furniture does not hold. */
  landmarks: number;
}

export type Measure = (element: Element) => Size;

const EMPTY: Size = { chars: 0, linkChars: 0, links: 0, headings: 0, tables: 0, inputs: 0, landmarks: 0 };

/** Measures every element in one pass. */
export function measure(root: Element): Measure {
  const sizes = new Map<Element, Size>();
  const visit = (element: Element): Size => {
    const { name, attributes, children } = element;
    const size = { ...EMPTY };
    for (const child of SILENT.has(name) ? [] : children) {
      if (isElement(child)) add(size, visit(child));
      else size.chars += child.replace(/\s+/g, '').length;
    }
    if (name === 'a' && attributes.href !== undefined && !/^(?:mailto|tel):/i.test(attributes.href)) {
      size.links++;
      size.linkChars = size.chars;
    }
    if (HEADINGS.has(name)) size.headings++;
    if (name === 'table') size.tables++;
    if (name === 'textarea' || /^(?:email|password|search)$/.test(attributes.type ?? '')) size.inputs++;
    if (name === 'main' || name === 'h1' || attributes.role === 'main') size.landmarks++;
    if (children.length > 0) sizes.set(element, size);
    return size;
  };
  visit(root);
  return (element) => sizes.get(element) ?? EMPTY;
}

function add(sum: Size, size: Size): void {
  sum.chars += size.chars;
  sum.linkChars += size.linkChars;
  sum.links += size.links;
  sum.headings += size.headings;
  sum.tables += size.tables;
  sum.inputs += size.inputs;
  sum.landmarks += size.landmarks;
}
