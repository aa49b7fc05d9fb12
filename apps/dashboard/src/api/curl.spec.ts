import { execFileSync } from 'node:child_process';
import { curlCommand } from './curl.js';

/** What a real shell hands to curl. */
function argumentsOf(command: string): string[] {
  const script = `curl() { printf '%s\\0' "$@"; }\n${command}`;
  const env = { PATH: process.env.PATH, MUSTER_API_KEY: 'the key' };
  return execFileSync('sh', ['-c', script], { env, encoding: 'utf8' }).split('\0').slice(0, -1);
}

test.each(["it's", "'; echo taken; '", '$(echo taken) `echo taken` $PATH', 'a\\\nb "c" !! *', '日本 \u0000'])(
  'the shell passes %j on as it is, and fills in only the key',
  (objective) => {
    const url = "http://127.0.0.1:8787/o'dd$PATH/v1beta/findall/runs";
    const passed = argumentsOf(curlCommand(url, { objective }));
    expect(JSON.parse(passed.pop()!)).toEqual({ objective });
    expect(passed).toEqual([url, '-H', 'x-api-key: the key', '-H', 'content-type: application/json', '--data-raw']);
  },
);
