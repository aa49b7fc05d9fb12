import type { Passage } from '#documents';
import type { Span } from './sentences.js';

export interface SourcePassage extends Passage {
  source: {
    id: string;
    url: string;
    title: string;
    /** The whole source is about the subject. */
    own: boolean;
  };
  /** The quotes in it that earlier answers rest on, as offsets in the source. */
  accepted?: Span[];
}
