/** Hands out the sites of one web, all on one port. */
export class Addresses {
  private readonly taken = new Set(['www']);

  constructor(private readonly port: number) {}

  /** The origin of a new site, named as closely to `wanted` as is still free. */
  register(wanted: string): string {
    const base = wanted || 'site';
    let label = base;
    for (let copy = 2; this.taken.has(label); copy++) label = `${base}-${copy}`;
    this.taken.add(label);
    return `http://${label}.localhost:${this.port}`;
  }
}

/** Every site answers with and without `www.`. */
export function originOf(url: URL): string {
  return `http://${url.host.replace(/^www\./, '')}`;
}
