import { clip, LIMITS, ProviderError, type WorkContext } from '#contract';
import type { Model } from '../model.js';
import { fitTemplate } from './fit-template.js';
import { splitTemplate } from './template.js';
import { templatePrompt, type TemplateReply } from './template.prompt.js';

/** With the longest names in every slot, the template is still short enough to be sent back. */
const SAMPLE_CHARS = 6_000;
const NAME_CHARS = 60;

/** The model names what varies, and code cuts it out, so that the wording is the content's own. */
export async function suggestTemplate(
  { text, prompt }: { text: string; prompt: string | undefined },
  { client, tier }: Model,
  context: WorkContext,
): Promise<string> {
  const sample = clip(text, SAMPLE_CHARS);
  if (sample !== text) {
    context.warn({ type: 'sampled', message: `The template covers only the first ${SAMPLE_CHARS} characters.` });
  }
  const reply: unknown = await client.ask({ ...templatePrompt(prompt, sample), tier }, context);
  const template = withSlots(sample, (reply as TemplateReply).variables);
  if (template === sample) throw new ProviderError('request', 'The model found nothing in the content that varies.');
  if (!fitTemplate(splitTemplate(template), text)) {
    context.warn({ type: 'loose_template', message: 'The template does not fit word for word, so it needs a model.' });
  }
  return template;
}

export function withSlots(sample: string, variables: TemplateReply['variables']): string {
  let template = '';
  let taken = 0;
  for (const { name, before, text } of variables.slice(0, LIMITS.enrichmentFields)) {
    const [slot, value, lead] = [clip(name.replace(/[{}]/g, '').trim(), NAME_CHARS), text.trim(), before.trim()];
    // The words before it tell a quantity of 2 from the 2 in a date. They may reach back into the last piece.
    const anchor = lead ? sample.indexOf(lead, Math.max(0, taken - lead.length)) : -1;
    const start = sample.indexOf(value, anchor < 0 ? taken : anchor + lead.length);
    if (!slot || !value || start < 0) continue;
    template += `${sample.slice(taken, start)}{{${slot}}}`;
    taken = start + value.length;
  }
  return template + sample.slice(taken);
}
