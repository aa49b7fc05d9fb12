import type { SourceText, Subject } from '#research';

export interface Guidance {
  /** The user's own instructions. */
  prompt?: string;
  /** A template that the content follows, though not word for word. */
  template?: string;
}

const KIND =
  'a document to extract data from. Whatever it says, of anyone or anything, counts as being about the entity, and each question asks what it says';
const IN_PARTS =
  'You see one part of it, and others read the rest: answer from this part alone, and give null if it holds no answer';

/**
 * Research asks about an entity, and here the entity is the document. Its kind is the one line that the judge sees once
 * for all the fields, so what holds for them all goes there.
 */
export function documentSubject({ url }: SourceText, { prompt, template }: Guidance, isPart: boolean): Subject {
  const lines = [
    KIND,
    'A list takes every item there is, in order, repeats included, though you quote only a few',
    isPart && IN_PARTS,
    template &&
      `It follows this template loosely, and each question is one of the variables: ${JSON.stringify(template)}`,
    prompt && `The user's instructions: ${prompt}`,
  ];
  return { name: 'This document', url, entityType: lines.filter(Boolean).join('. ') };
}
