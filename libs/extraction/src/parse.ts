import { clip, type FieldBasis, type Json, RULES_JUDGE, type Tally } from '#contract';
import type { ModelClient } from '#model';
import { basisOf, type Finding } from '#research';
import { readOutputSchema, type SchemaField, schemaOfExample } from '#schema';
import type { ContentReader, StoredContent } from './content/content-reader.service.js';
import type { Content } from './content/content.js';
import { draftSchema } from './fields/draft-schema.js';
import { FieldReader } from './fields/field-reader.js';
import type { Guidance } from './fields/subject.prompt.js';
import type { Mode } from './mode.js';
import { type Model, modelOf, noModelError } from './model.js';
import { fitTemplate } from './template/fit-template.js';
import { suggestTemplate } from './template/suggest-template.js';
import type { Template } from './template/template.js';
import type { Suggestion } from './wire.js';

interface Answer {
  data: Json;
  basis: FieldBasis[];
  judge: string | null;
}

const WANTED_CHARS = 2_000;

/** One request, answered in the way of its mode. */
export class Parse {
  private readonly model: Model | null;

  constructor(
    private readonly request: { mode: Mode; content: Content; prompt: string | undefined },
    private readonly tools: { contents: ContentReader; client: ModelClient | null; workspaceId: string },
    private readonly tally: Tally,
  ) {
    this.model = modelOf(tools.client);
  }

  async answer(): Promise<Answer> {
    const { mode, content, prompt } = this.request;
    const wantsSchema = mode.kind === 'auto' || (mode.kind === 'suggest' && mode.what === 'schema');
    if (content.kind === 'json' && wantsSchema && !prompt) {
      return { data: schemaOfExample(content.value), basis: [], judge: null };
    }
    switch (mode.kind) {
      case 'auto':
        return this.auto();
      case 'fields':
        return this.fields(mode.from, mode.fields);
      case 'template':
        return this.template(mode.template);
      case 'suggest':
        return this.suggest(mode.what);
    }
  }

  private async auto(): Promise<Answer> {
    const { prompt } = this.request;
    const model = prompt
      ? this.requireModel('prompt', 'needs a model')
      : this.requireModel('content', 'without keys, schema, example or template, parsing needs a model');
    const content = await this.read([]);
    const schema = await draftSchema({ text: content.text, prompt }, model, this.tally);
    return this.byModel(content, readOutputSchema(schema, ['schema']), model, { prompt });
  }

  private async fields(from: string, fields: SchemaField[]): Promise<Answer> {
    const { prompt } = this.request;
    const model = prompt ? this.requireModel('prompt', 'needs a model') : this.model;
    const content = await this.read(fields.map(({ name, description }) => `${name} ${description}`.trim()));
    if (model) return this.byModel(content, fields, model, { prompt });

    const findings = await new FieldReader(content, {}, this.tally).byRules(fields);
    if (findings.every(({ value }) => value === null)) {
      throw noModelError(from, 'no field stands in the content as "Label: value". Reading anything else needs a model');
    }
    this.tally.warn({
      type: 'rules_judge',
      message: 'No model is set, so only "Label: value" lines were read. Set OPENAI_API_KEY to read the rest.',
    });
    return this.answerOf(findings, RULES_JUDGE);
  }

  private async template(template: Template): Promise<Answer> {
    const { prompt } = this.request;
    // Instructions may ask for something other than the words as they stand.
    if (prompt) this.requireModel('prompt', 'needs a model');
    const names = [...new Set(template.slots)];
    const content = await this.read(names, /<\/?[a-z]/i.test(template.text));
    const fit = prompt ? null : fitTemplate(template, content.text);
    if (!fit) {
      const model = this.requireModel('template', 'does not fit the content word for word. A looser fit needs a model');
      const fields = names.map((name) => ({ name, description: '', schema: { type: 'string' } }));
      return this.byModel(content, fields, model, { prompt, template: template.text });
    }

    if (fit.repeats) {
      const message =
        'The template fits more than once, and only the first fit is given. For all, use a schema with a list.';
      this.tally.warn({ type: 'incomplete', message });
    }
    const { id, url, title } = content.source;
    const findings = [...fit.values].map(([field, { value, excerpt }]): Finding => {
      const citations = [{ url, title, excerpts: [excerpt], source_id: id }];
      return { field, value, reasoning: 'The template fits word for word.', confidence: 'high', citations };
    });
    // An image has been through the model by now.
    return this.answerOf(findings, this.model && this.tally.usage.model_calls > 0 ? this.model.id : null);
  }

  private async suggest(what: Suggestion): Promise<Answer> {
    const model = this.requireModel('suggest', 'needs a model');
    const sample = { text: (await this.read([])).text, prompt: this.request.prompt };
    if (what === 'template')
      return { data: await suggestTemplate(sample, model, this.tally), basis: [], judge: model.id };
    const schema = await draftSchema(sample, model, this.tally);
    const data = what === 'schema' ? schema : readOutputSchema(schema, ['schema']).map(({ name }) => name);
    return { data, basis: [], judge: model.id };
  }

  private read(fields: string[], keepsMarkup = false): Promise<StoredContent> {
    const { contents, workspaceId } = this.tools;
    const wanted = clip([this.request.prompt ?? [], fields].flat().join('; '), WANTED_CHARS);
    return contents.read(this.request.content, { workspaceId, wanted, keepsMarkup, context: this.tally });
  }

  private async byModel(content: StoredContent, fields: SchemaField[], model: Model, guidance: Guidance) {
    return this.answerOf(await new FieldReader(content, guidance, this.tally).byModel(fields, model), model.id);
  }

  private answerOf(findings: Finding[], judge: string | null): Answer {
    const missing = findings.filter(({ value }) => value === null).map(({ field }) => `"${field}"`);
    if (missing.length > 0) {
      this.tally.warn({ type: 'not_found', message: `No value for ${missing.join(', ')}. The basis says why.` });
    }
    return {
      data: Object.fromEntries(findings.map(({ field, value }) => [field, value])),
      basis: findings.map(basisOf),
      judge,
    };
  }

  private requireModel(field: string, need: string): Model {
    if (!this.model) throw noModelError(field, need);
    return this.model;
  }
}
