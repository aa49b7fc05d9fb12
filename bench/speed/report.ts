import { table } from '../table.js';
import type { Row } from './measure.js';

export interface Report {
  machine: string;
  rows: Row[];
}

const HEAD = ['Measure', 'Queue', 'Unit', 'Muster', 'Against', 'Ratio', 'Rounds', 'Target', 'Result'];

const short = (figure: number) => `${Number(figure.toPrecision(3))}`;

export function reportText({ machine, rows }: Report): string {
  return table(
    `Medians, on ${machine}. The model, search and web sites are stand-ins.`,
    HEAD,
    rows.map(({ measure, queue, unit, muster, against, ratio, ratios, target, met }) => [
      measure,
      queue ?? '',
      unit,
      ...[muster, against, ratio].map(short),
      ratios.map(short).join(' '),
      'atMost' in target ? `<= ${target.atMost}` : `>= ${target.atLeast}`,
      met ? 'met' : 'MISSED',
    ]),
  );
}
