import { Tally } from '#contract';
import { SourceText } from '#evidence';
import { research } from '../../libs/research/src/research.js';

export const SOC2 = { kind: 'condition', name: 'soc2', description: 'Company must have SOC 2.' };
export const own = (text) => ({
  source: new SourceText('own', { url: 'https://acme.test/', title: 'Acme', text }),
  own: true,
});
export const other = (text, id = 'other') => ({
  source: new SourceText(id, { url: 'https://news.test/', title: 'News', text }),
  own: false,
});
export const unknown = { verdict: 'unknown', value: null, quotes: [] };
export const textsOf = ({ passages }) => passages.map(({ text }) => text);
export const met = (text, more = {}) => ({
  verdict: 'met',
  value: 'yes',
  quotes: text ? [{ passage: 0, text }] : [],
  ...more,
});
export const valueField = (name, schema) => ({ kind: 'value', name, description: '', schema });

/** Runs `research` with a judge that makes the given claim about each field. `later` is what a follow-up finds. */
export async function ask(
  evidence,
  claim,
  { fields = [SOC2], followUps = 0, passageChars = 5_000, later = [], ...more } = {},
) {
  const questions = [];
  const judge = {
    async answer(question) {
      questions.push(question);
      return question.fields.map((field) => ({
        field: field.name,
        reasoning: 'Because.',
        confidence: 'high',
        ...(typeof claim === 'function' ? claim(field, question, questions.length) : claim),
      }));
    },
  };
  const subject = { name: 'Acme Ltd', url: '', entityType: 'companies' };
  const tally = new Tally(new AbortController().signal);
  const find = async (_words, lookFor) => [...evidence, ...(lookFor === null ? [] : later)];
  const { findings, isWrongKind } = await research(
    { subject, fields, plan: [], find, followUps, passageChars, ...more },
    judge,
    tally,
  );
  return { finding: findings[0], findings, questions, isWrongKind, warnings: tally.warnings };
}
