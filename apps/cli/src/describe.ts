import { RULES_JUDGE, SAMPLE, WEB } from '#contract';
import { SAMPLE_LABEL } from '#documents';

const LABELS = new Map([
  [WEB, 'the web'],
  [SAMPLE, `the sample, ${SAMPLE_LABEL}`],
]);

export function describeJudge(judge: string): string {
  return judge === RULES_JUDGE
    ? 'rules, which match words and compare numbers. Set OPENAI_API_KEY or OPENAI_BASE_URL to use a language model.'
    : judge;
}

export function describeSources(sources: string[]): string {
  return sources.map((name) => LABELS.get(name) ?? name).join(', ');
}
