import type * as contract from '#contract';
import type * as judges from '#judges';
import type * as research from '#research';
import type * as question from './question.js';
import type * as task from './task.js';

declare global {
  namespace PrismaJson {
    type Assignment = task.Assignment;
    type Frame = judges.Frame;
    type Shape = question.Shape;
    type TaskEvidence = { id: string; own: boolean }[];
    type TaskOutput = contract.TaskOutput;
    type Finding = research.Finding;
  }
}
