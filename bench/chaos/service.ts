import { setTimeout as delay } from 'node:timers/promises';
import { type Env, muster } from '../../test/support/muster.js';

const PINO_ERROR = 50;

/** One `muster serve` process under a supervisor, which starts it again if it could not reach its database. */
export class Service {
  /** Set while an API is up. */
  url: string | undefined;
  private process: ReturnType<typeof muster> | undefined;
  private closed = false;

  constructor(
    private readonly name: string,
    private readonly role: 'api' | 'worker',
    private readonly env: Env,
    private readonly mishaps: string[],
  ) {}

  /** Gives up after `tries`, with the last complaint. */
  async start(tries = 30): Promise<void> {
    if (this.closed) return;
    const started = (this.process = muster(['serve', '--role', this.role], this.env));
    try {
      [, this.url] = await started.printed(/listening on (\S+)\n|worker is running/);
    } catch (error) {
      if (tries === 1) throw error;
      await delay(1_000);
      return this.start(tries - 1);
    }
    void started.ended.then(({ stderr, code }) => {
      for (const line of stderr.split('\n'))
        if (line.startsWith(`{"level":${PINO_ERROR},`)) this.mishaps.push(`${this.name} logged ${line}`);
      if (this.process === started)
        this.mishaps.push(`${this.name} ended by itself, with code ${code}: ${stderr.slice(-1_500)}`);
    });
  }

  signal(name: NodeJS.Signals): void {
    void this.process?.stop(name);
  }

  async kill(): Promise<void> {
    const killed = this.process;
    this.process = this.url = undefined;
    await killed?.stop('SIGKILL');
  }

  close(): Promise<void> {
    this.closed = true;
    return this.kill();
  }
}
