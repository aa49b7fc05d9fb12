import type { JsonObject, WorkContext } from '#contract';
import { type Field, RulesJudge } from '#judges';
import type { ModelCall } from './model-server.js';

// A model that knows only the text of the request, and reads it with the rules judge. It shows whether the pipeline
// puts the right text in front of a model, and nothing about a real model's judgement.

const rules = new RulesJudge();
const context: WorkContext = { signal: new AbortController().signal, spend() {}, warn() {} };

const READERS: Record<string, (call: ModelCall) => Promise<object>> = {
  draft,
  plan,
  explore,
  harvest,
  frame,
  split,
  tools,
  answer,
};

export function readingModel(call: ModelCall): Promise<object> {
  return READERS[call.name ?? ''](call);
}

export function lineOf({ input }: ModelCall, label: string): string {
  return new RegExp(`^${label}: (.*)$`, 'm').exec(input)?.[1] ?? '';
}

function fieldsIn({ input }: ModelCall) {
  return [...input.matchAll(/^(q\d+) \((.*?)\): ?(.*)$/gm)].map(([, key, name, description]) => ({
    key,
    name,
    description,
  }));
}

function briefIn(call: ModelCall) {
  return { objective: lineOf(call, 'Request'), entityType: lineOf(call, 'Kind of entity'), conditions: fieldsIn(call) };
}

export function passagesIn({ input }: ModelCall) {
  let source = { id: '', url: '', title: '', own: false };
  let headings: string[] = [];
  let start = 0;
  return input.split('\n').flatMap((line, index) => {
    const [, relation, title] = /^Source (about|that mentions) the entity: (.*)/.exec(line) ?? [];
    if (relation) [source, headings, start] = [{ id: `${index}`, url: '', title, own: relation === 'about' }, [], 0];
    if (line.startsWith('Section: ')) headings = line === 'Section: (none)' ? [] : line.slice(9).split(' > ');
    const text = /^\[\d+\] (.*)/.exec(line)?.[1];
    if (text === undefined) return [];
    start += text.length + 1;
    return { start: start - text.length - 1, end: start - 1, text, headings, source };
  });
}

async function draft(call: ModelCall) {
  const { entityType, conditions } = await rules.draft(lineOf(call, 'Request'), context);
  return { entity_type: entityType, match_conditions: conditions };
}

async function plan(call: ModelCall) {
  const groups = await rules.plan(briefIn(call), Number(/at most (\d+)/.exec(call.input)?.[1]), context);
  return Object.fromEntries(
    fieldsIn(call).map(({ key, name }) => [key, groups.find(({ condition }) => condition === name)?.queries ?? []]),
  );
}

async function explore(call: ModelCall) {
  const [earlier, latest = ''] = call.input.split('\nLatest matches:');
  const history = {
    queries: [...earlier.matchAll(/^- (.*) \((\d+) new, (\d+) matched\)$/gm)].map(([, query, candidates, matches]) => ({
      query,
      candidates: Number(candidates),
      matches: Number(matches),
    })),
    matches: [...latest.matchAll(/^- (.*?): (.*)$/gm)].map(([, name, description]) => ({ name, description })),
  };
  const queries = await rules.explore(briefIn(call), history, Number(/at most (\d+)/.exec(call.input)?.[1]));
  return { queries: queries.map((query) => ({ slice: '', query })) };
}

async function harvest(call: ModelCall) {
  return {
    entities: await rules.harvest(briefIn(call), { title: lineOf(call, 'Text'), passages: passagesIn(call) }, context),
    subject: null,
  };
}

function inputsIn(request: string) {
  const earlier = [...request.matchAll(/\(Before that came "(.*?)", which/g)].map(([, input]) => input);
  return { input: /^\{.*?\}(?= \(|$)|^[^(]*/.exec(request)![0], earlier };
}

async function frame(call: ModelCall) {
  const request = lineOf(call, 'Request');
  const fields = fieldsIn(call).map((field) => ({ kind: 'value' as const, ...field, schema: {} }));
  const { name, kind, url, queries } = await rules.frame(
    { ...inputsIn(request), request, fields },
    Number(/at most (\d+)/.exec(call.input)?.[1]),
  );
  return { name, kind, url, queries };
}

/** One question for each subject of "Compare A, B and C: QUESTION", and no follow-up. Other requests are not split. */
async function split(call: ModelCall) {
  const [, names, question] = /^Compare (.*?): (.*)/.exec(lineOf(call, 'Request')) ?? [];
  const subjects = names && !call.input.includes('\nFindings:') ? names.split(/, | and /) : [];
  return {
    questions: subjects.map((name) => ({ name, kind: 'things', question: `${name}: ${question}`, queries: [name] })),
  };
}

/** Calls every tool shown with the entity's name, once. */
async function tools(call: ModelCall) {
  if (lineOf(call, 'Called')) return { calls: [] };
  const input = JSON.stringify({ name: lineOf(call, 'Entity') });
  const calls = call.input.split('\nServer: ').flatMap((server) =>
    [...server.matchAll(/^Tool: (.*)$/gm)].map(([, tool_name]) => ({
      server_name: server.split('\n')[0],
      tool_name,
      arguments: input,
    })),
  );
  return { calls };
}

async function answer(call: ModelCall) {
  const shapes = call.schema?.properties as Record<string, { properties: Record<string, JsonObject> }>;
  // A task's answer in text has its question in the request.
  const request = lineOf(call, 'Request');
  const asks = request && (await rules.frame({ ...inputsIn(request), request, fields: [] }, 0)).asks;
  const asked = fieldsIn(call).map(({ key, ...field }) => {
    if (field.name === 'answer' && asks) field.name = asks;
    const { verdict, value } = shapes[key].properties;
    return {
      key,
      field: (verdict ? { kind: 'condition', ...field } : { kind: 'value', ...field, schema: value }) as Field,
    };
  });
  const subject = { name: lineOf(call, 'Entity'), url: lineOf(call, 'URL'), entityType: lineOf(call, 'Kind') };
  const claims = await rules.answer(
    { subject, fields: asked.map(({ field }) => field), passages: passagesIn(call) },
    context,
  );
  return Object.fromEntries(
    asked.map(({ key, field }) => {
      const { quotes, reasoning, value, verdict, byAbsence, isWrongKind, confidence } = claims.find(
        (claim) => claim.field === field.name,
      )!;
      const supports = 'supports' in shapes[key].properties.quotes.items.properties && { supports: null };
      return [
        key,
        {
          quotes: quotes.map(({ passage, text }) => ({ passage: passage + 1, text, ...supports })),
          reasoning,
          value,
          ...(field.kind === 'condition' && {
            verdict: byAbsence ? 'met_by_absence' : isWrongKind ? 'wrong_kind' : verdict,
          }),
          confidence,
          look_for: null,
        },
      ];
    }),
  );
}
