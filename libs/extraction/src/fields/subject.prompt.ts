import type { SourceText } from '#evidence';
import type { Subject } from '#judges';

export interface Guidance {
  /** The user's own instructions. */
  prompt?: string;
  /** A template that the content follows, though not word for word. */
  template?: string;
}

const SCOPE =
  'Extract data from this document. Whatever it says, of anyone or anything, counts as being about the entity, and each question asks what it says';
const IN_PARTS =
  'You see one part of it, and others read the rest: answer from this part alone, and give null if it holds no answer';

/** Research asks about an entity, and here the entity is the document. The request is what holds for all the fields. */
export function documentSubject({ url }: SourceText, { prompt, template }: Guidance, isPart: boolean): Subject {
  const lines = [
    SCOPE,
    'A list takes every item there is, in order, repeats included, but quote only a few of them, since a program finds the rest',
    isPart && IN_PARTS,
    template &&
      `It follows this template loosely, and each question is one of the variables: ${JSON.stringify(template)}`,
    prompt && `The user's instructions: ${prompt}`,
  ];
  return { name: 'This document', url, entityType: 'documents', request: lines.filter(Boolean).join('. ') };
}
