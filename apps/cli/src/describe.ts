import { RULES_JUDGE, SAMPLE } from '#contract';
import { SAMPLE_LABEL } from '#documents';

export function describeJudge(judge: string): string {
  return judge === RULES_JUDGE
    ? 'rules, which match words and compare numbers. Set OPENAI_API_KEY or OPENAI_BASE_URL to use a language model.'
    : judge;
}

export function describeSources(sources: string[]): string {
  return sources.map((name) => (name === SAMPLE ? `the sample, ${SAMPLE_LABEL}` : name)).join(', ');
}
