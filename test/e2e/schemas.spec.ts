import { Ajv } from 'ajv';
import { Api, RUNS } from '../support/api.js';
import { ANVIL_MAKERS, anvilRun } from '../support/makers.js';
import { readingModel } from '../stand-ins/reading-model.js';
import { useWorld } from '../support/world.js';

const CHECK = '/v1beta/schemas/check';
const world = useWorld('postgres');

const COMPANY = {
  $defs: {
    Office: { type: 'object', properties: { city: { type: 'string' }, zip: { type: 'string' } }, required: ['city'] },
  },
  type: 'object',
  properties: {
    site: { type: 'string', format: 'uri' },
    office: { anyOf: [{ $ref: '#/$defs/Office' }, { type: 'null' }], default: null },
  },
  required: ['site'],
};

const enrichedRun = (json_schema: object) => anvilRun({ enrichments: [{ output_schema: { json_schema } }] });

describe('checking a schema', () => {
  test('the target is Muster unless one is named, and no model is asked', async () => {
    expect(await world.api.post(CHECK, { schema: COMPANY })).toMatchObject({ valid: true, errors: [] });
    expect(world.model.requests).toEqual([]);
  });

  test.each(['openai', 'parallel', 'clay', 'tinyfish'])(
    'what %s refuses comes back in a form it takes',
    async (target) => {
      const { valid, errors, schema } = await world.api.post(CHECK, { schema: COMPANY, target });
      expect(valid).toBe(false);
      expect(errors).toContainEqual({ pointer: '/properties/site/format', message: expect.any(String) });
      expect(await world.api.post(CHECK, { schema, target })).toEqual({
        valid: true,
        errors: [],
        warnings: [],
        schema,
      });
    },
  );

  test.each([[['ceo', 'staff: int']], ['ceo, staff: int'], [{ ceo: 'string', staff: 'int' }]])(
    '%j is written out',
    async (schema) => {
      const reply = await world.api.post(CHECK, { schema });
      expect(reply.schema.properties).toEqual({ ceo: { type: 'string' }, staff: { type: 'integer' } });
    },
  );

  test.each([
    ['a number', '7', ''],
    ['recursion', '{"properties": {"a": {"$ref": "#"}}}', '/properties/a/$ref'],
    ['a reserved name', '{"properties": {"__proto__": {"type": "string"}}}', '/properties/__proto__'],
  ])('%s is an error in the reply, not a refusal', async (_, schema, pointer) => {
    const reply = await world.api.post(CHECK, `{"schema": ${schema}}`);
    expect(reply).toMatchObject({ valid: false, errors: [{ pointer }], schema: null });
  });

  test.each([
    [{}, /^schema: is required/],
    [{ schema: COMPANY, target: 'gemini' }, /^target: must be one of: muster, openai/],
    [`{"schema": ${'['.repeat(100)}${']'.repeat(100)}}`, /^schema: is nested/],
  ])('a bad request is a 422 that names the field (%#)', async (body, message) => {
    const response = await world.api.send('POST', CHECK, body);
    expect([response.status, (await response.json()).error.message]).toEqual([422, expect.stringMatching(message)]);
  });

  test('it needs a key', async () => {
    expect((await new Api(world.api.url, '').send('POST', CHECK, { schema: COMPANY })).status).toBe(401);
  });

  test('its replies fit the OpenAPI document', async () => {
    const { paths } = await world.api.get('/openapi.json');
    const fits = new Ajv().compile(paths[CHECK].post.responses[200].content['application/json'].schema);
    for (const schema of [COMPANY, 7]) expect(fits(await world.api.post(CHECK, { schema }))).toBe(true);
  });
});

describe('a schema in a run', () => {
  test('an error is given before any model is asked', async () => {
    const response = await world.api.send('POST', RUNS, enrichedRun({ type: 'object', propertes: COMPANY.properties }));
    expect([response.status, (await response.json()).error.message]).toEqual([
      422,
      expect.stringMatching(/json_schema.propertes: .*write "properties"/),
    ]);
    expect(world.model.requests).toEqual([]);
  });

  test('a shorthand enriches', async () => {
    const { candidates } = await world.api.run(enrichedRun({ employees: 'int' }));
    const { name, output } = candidates.find(({ match_status }) => match_status === 'matched')!;
    expect(output!.employees.value).toBe(ANVIL_MAKERS.find((maker) => maker.name === name)!.employees);
  });

  test('the model gets the strict form, and its answer is held to the original', async () => {
    const values = { site: 'not a URL', office: { city: 'Bergen', zip: null } };
    world.answer = async (call) => {
      const asked = [...call.input.matchAll(/^(q\d+) \((site|office)\)/gm)];
      if (call.name !== 'answer' || asked.length === 0) return readingModel(call);
      const [, passage, text] = /^\[(\d+)\] (\S+ \S+ manufactures anvils)/m.exec(call.input)!;
      const rest = {
        quotes: [{ passage: Number(passage), text }],
        reasoning: 'Stated.',
        confidence: 'high',
        look_for: null,
      };
      return Object.fromEntries(asked.map(([, key, name]) => [key, { ...rest, value: values[name] }]));
    };
    const { candidates } = await world.api.run(enrichedRun(COMPANY));
    const { output, basis } = candidates.find(({ match_status }) => match_status === 'matched')!;

    expect([output!.site.value, output!.office.value]).toEqual([null, { city: 'Bergen' }]);
    expect(basis!.find(({ field }) => field === 'site')!.reasoning).toContain('format "uri"');
    // The stand-in refuses a schema outside the subset, and Muster would then ask with none.
    expect(world.model.requests.filter(({ schema }) => !schema)).toEqual([]);
  });
});
