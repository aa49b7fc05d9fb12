import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { EventSource } from 'eventsource';
import type { Env } from './muster.js';

/** A file of examples/ as a child process. */
export function example(file: string, env: Env) {
  const path = fileURLToPath(new URL(`../../examples/${file}`, import.meta.url));
  const child = spawn(file.endsWith('.sh') ? 'sh' : process.execPath, [path], {
    env: { PATH: process.env.PATH, RECEIVER_PORT: '0', PAGE_PORT: '0', ...env },
  });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const ended = once(child, 'close');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async nextLine(): Promise<string> {
      const { done, value } = await lines.next();
      if (done) throw new Error(`${file} ended:\n${stderr}`);
      return value;
    },
    async allLines(): Promise<string[]> {
      const all = [];
      for await (const line of lines) all.push(line);
      if ((await ended)[0] !== 0) throw new Error(`${file} failed:\n${stderr}`);
      return all;
    },
    stop: () => (child.kill(), ended),
  };
}

/** Runs the script of the page at `url`, with as much of a browser as it uses. */
export async function openPage(url: string) {
  const html = await (await fetch(url)).text();
  const [status, items] = [{ textContent: '' }, [] as { textContent: string }[]];
  const elements = { status, matches: { append: (item) => items.push(item) } };
  const browser = {
    document: {
      getElementById: (id) => (html.includes(`id="${id}"`) ? elements[id] : null),
      createElement: () => ({}),
    },
    fetch: (path, request) => fetch(new URL(path, url), request),
    EventSource,
  };
  const script = /<script type="module">([^]*)<\/script>/.exec(html)![1];
  await new Function(...Object.keys(browser), `return (async () => {${script}})()`)(...Object.values(browser));
  return { status, items };
}
