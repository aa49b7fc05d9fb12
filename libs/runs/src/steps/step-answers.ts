import type { Transaction } from '#platform';
import type { Step } from './step.js';

export async function keepAnswers(tx: Transaction, { id }: Step, answers: Record<string, string>): Promise<void> {
  const data = Object.entries(answers).map(([key, json]) => ({ stepId: BigInt(id), key, json }));
  if (data.length > 0) await tx.stepAnswer.createMany({ data, skipDuplicates: true });
}

export async function forgetAnswers(tx: Transaction, { id }: Step): Promise<void> {
  await tx.stepAnswer.deleteMany({ where: { stepId: BigInt(id) } });
}
