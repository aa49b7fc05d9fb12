import type { Bill, Json } from '#contract';

const NUMBER = new Intl.NumberFormat('en', { maximumFractionDigits: 6 });
const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
const TIME_OF_DAY = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });

export function count(number: number, one?: string, many = `${one ?? ''}s`): string {
  return one ? `${NUMBER.format(number)} ${number === 1 ? one : many}` : NUMBER.format(number);
}

export function moment(time: string): string {
  return MOMENT.format(new Date(time));
}

export function timeOfDay(time: string): string {
  return TIME_OF_DAY.format(new Date(time));
}

export function dollars(amount: number): string {
  if (amount > 0 && amount < 0.0001) return '<$0.0001';
  return `$${amount.toLocaleString('en', { minimumFractionDigits: 2, maximumFractionDigits: amount < 1 ? 4 : 2 })}`;
}

export function costOf({ cost_usd }: Pick<Bill, 'cost_usd'>): string {
  return cost_usd === null ? 'Unpriced' : dollars(cost_usd);
}

/** From a name such as `not_met` to words. */
export function labelOf(name: string): string {
  const words = name.replaceAll('_', ' ').trim() || name;
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function valueText(value: Json | undefined): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  // Four digits may be a year.
  if (typeof value === 'number') return Math.abs(value) < 10_000 ? String(value) : NUMBER.format(value);
  if (Array.isArray(value)) return value.map(valueText).join(', ');
  return Object.entries(value)
    .map(([name, part]) => `${name}: ${valueText(part)}`)
    .join('; ');
}

export function sourceName(name: string): string {
  if (name === 'web') return 'The web';
  return name === 'sample' ? 'Sample' : name;
}
