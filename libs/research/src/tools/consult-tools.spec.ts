import { ProviderError, Tally } from '#contract';
import { SourceText } from '#evidence';
import { RulesJudge, toolsPrompt } from '#judges';
import { McpFailure } from '#mcp';
import { gather } from '../gather/gather.js';
import { consultTools } from './consult-tools.js';

const LOOKUP = { name: 'lookup', description: 'Finds a company.', input: '{"type":"object"}' };
const choice = (input, server_name = 'crm') => ({ server_name, tool_name: 'lookup', arguments: input });
const crm = (changes = {}) => ({
  name: 'crm',
  allowedTools: null,
  list: async () => [LOOKUP],
  call: async (_tool, input) => [JSON.stringify(input)],
  ...changes,
});

/** `choose` is given the number of the round. */
async function consult(choose, { toolboxes = [crm()], judge = undefined } = {}) {
  const prompts: string[] = [];
  const tally = new Tally(new AbortController().signal);
  const consulted = await consultTools(
    {
      subject: { name: 'Acme Ltd', url: '', entityType: 'companies' },
      fields: [{ kind: 'value', name: 'staff', description: '', schema: {} }],
      toolboxes,
      toolRounds: 3,
      toolCalls: 5,
      store: async (content) => new SourceText(content.title, content),
    },
    judge ?? { chooseTools: async (question) => choose(prompts.push(toolsPrompt(question).input)) },
    tally,
  );
  return { ...consulted, prompts, warnings: tally.warnings.map(({ message }) => message) };
}

describe('the loop', () => {
  test('shows each result to the next choice, and reports calls in the shape of mcp_tool_calls', async () => {
    const { calls, prompts } = await consult((round) => (round === 1 ? [choice('{ "id": 7 }')] : []));
    expect(prompts[1]).toContain('Called: crm lookup {"id":7}\nResult: {"id":7}');
    expect(calls).toEqual([
      { ...choice('{"id":7}'), tool_call_id: expect.stringMatching(/^call_/), content: '{"id":7}', error: null },
    ]);
  });

  test.each([
    ['its rounds', (round) => [choice(`{"page":${round}}`)], [3, 3]],
    ['its calls', () => Array.from({ length: 20 }, (_, page) => choice(`{"page":${page}}`)), [1, 5]],
    ['a repeat, however it is spaced', (round) => [choice(`{"id":${' '.repeat(round)}7}`)], [2, 1]],
  ])('ends with %s', async (_case, choose, counts) => {
    const { prompts, calls } = await consult(choose);
    expect([prompts.length, calls.length]).toEqual(counts);
  });

  test("hands the model's mistakes back to it, and makes no evidence of them", async () => {
    const { prompts, evidence } = await consult(() => [choice('name=Acme'), choice('{}', 'erp')]);
    expect(prompts[1]).toMatch(/Error: The arguments are not a JSON object[^]*Error: There is no server/);
    expect(evidence).toEqual([]);
  });

  test('goes on without a server that is down', async () => {
    const down = crm({ name: 'erp', list: () => Promise.reject(new McpFailure('It answered 500.', 'Request 81')) });
    const { evidence, warnings, failures } = await consult(() => [choice('{"id":7}')], { toolboxes: [down, crm()] });
    expect(evidence).toHaveLength(1);
    expect(warnings).toEqual(['The MCP server "erp" could not be used. It answered 500.']);
    expect(failures).toEqual([expect.stringContaining('Request 81')]);
  });

  test("survives the model's refusal, but leaves its outage to be retried", async () => {
    const failing = (reach) => () => Promise.reject(new ProviderError(reach, 'No.'));
    expect((await consult(failing('request'))).failures).toEqual(['The model could not choose MCP tools. No.']);
    await expect(consult(failing('transient'))).rejects.toThrow('No.');
  });
});

test.each([
  ['the rules judge', { judge: new RulesJudge() }, /takes a model/],
  ['a misspelt allowed tool', { toolboxes: [crm({ allowedTools: ['lookup', 'fnd'] })] }, /lacks these.*: fnd\./],
  ['no allowed tool', { toolboxes: [crm({ list: async () => [] })] }, /no tool that is allowed/],
  ['too many tools', { toolboxes: [crm({ list: async () => Array(2_000).fill(LOOKUP) })] }, /with allowed_tools/],
])('%s gets a warning', async (_case, options, expected) => {
  expect((await consult(() => [], options)).warnings).toEqual([expect.stringMatching(expected)]);
});

describe('what may be quoted of a result', () => {
  async function quotable(result: string) {
    const { evidence } = await consult(() => [choice('')], { toolboxes: [crm({ call: async () => [result] })] });
    return gather({ names: ['Acme Ltd'], evidence, needs: [], budget: 5_000 }).passages.map(({ text }) => text);
  }

  test('is every line of a record, although none names the subject', async () => {
    const record = { staffCount: 12, tags: ['a', 'b'], contacts: [{ name: 'Ada' }, { name: 'Bo' }] };
    expect(await quotable(JSON.stringify(record))).toEqual(
      expect.arrayContaining(['Staff count: 12', 'Tags: a, b', 'Contacts > Name: Bo']),
    );
  });

  test("is only the subject's part of a list that has others too", async () => {
    const hits = [
      { name: 'Bolt', staff: 40 },
      { name: 'ACME', staff: 12 },
    ];
    const lines = await quotable(JSON.stringify({ data: { hits } }));
    expect(lines.filter((line) => line.includes('Staff'))).toEqual(['Data > Hits > Staff: 12']);
  });

  test('keeps every digit of a long number', async () => {
    expect((await quotable('{"id": 12345678901234567891}')).join()).toContain('12345678901234567891');
  });
});
