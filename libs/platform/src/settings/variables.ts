export class SettingError extends Error {}

/** Reads environment variables. A blank one counts as unset, and an error never repeats a value that may be secret. */
export class Variables {
  constructor(private readonly env: Record<string, string | undefined>) {}

  text(name: string): string | undefined {
    const value = this.env[name]?.trim();
    return value === '' ? undefined : value;
  }

  list(name: string): string[] {
    return (this.text(name) ?? '').split(/[\s,]+/).filter(Boolean);
  }

  matching(name: string, pattern: RegExp, expected: string): string | undefined {
    const value = this.text(name);
    if (value !== undefined && !pattern.test(value)) throw new SettingError(`${name} must be ${expected}.`);
    return value;
  }

  url(name: string, schemes: string[]): string | undefined {
    const value = this.text(name);
    if (value === undefined) return undefined;
    if (URL.canParse(value) && schemes.includes(new URL(value).protocol.slice(0, -1))) return value;
    throw new SettingError(`${name} must be a URL starting with ${schemes.map((s) => `${s}://`).join(' or ')}.`);
  }

  integer(name: string, fallback: number, min: number, max: number): number {
    const value = Number(this.text(name) ?? fallback);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new SettingError(`${name} must be a whole number from ${min} to ${max}.`);
  }

  milliseconds(name: string, fallbackSeconds: number): number {
    const seconds = Number(this.text(name) ?? fallbackSeconds);
    if (seconds >= 0.05 && seconds <= 604_800) return Math.round(seconds * 1000);
    throw new SettingError(`${name} must be a number of seconds from 0.05 to 604800.`);
  }
}
