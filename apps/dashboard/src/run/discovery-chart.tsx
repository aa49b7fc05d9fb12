import type { Coverage } from '#contract';
import { count } from '../text/format.js';

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [300, 128, 30, 294, 8, 108];
const MOST_POINTS = 300;

export function DiscoveryChart({ curve, coverage }: { curve: number[]; coverage: Coverage | null }) {
  const judged = curve.length - 1;
  const matches = curve[judged] ?? 0;
  const ceiling = Math.max(matches, coverage?.high ?? 0, 1);
  const x = (index: number) => LEFT + ((RIGHT - LEFT) * index) / judged;
  const y = (found: number) => BOTTOM - ((BOTTOM - TOP) * found) / ceiling;
  const stride = Math.ceil(judged / MOST_POINTS);
  const line = curve
    .flatMap((found, index) => (index % stride === 0 || index === judged ? `${x(index)},${y(found)}` : []))
    .join(' ');
  return (
    <svg
      className="chart"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label={`${count(matches, 'match', 'matches')} among ${count(judged)} judged`}
    >
      {[0, ceiling / 2, ceiling].map((level) => (
        <g key={level}>
          <line className="rule" x1={LEFT} x2={RIGHT} y1={y(level)} y2={y(level)} />
          <text x={LEFT - 6} y={y(level) + 3} textAnchor="end">
            {Number.isInteger(level) && level}
          </text>
        </g>
      ))}
      {coverage && (
        <>
          <rect
            className="range"
            x={LEFT}
            width={RIGHT - LEFT}
            y={y(coverage.high)}
            height={y(coverage.low) - y(coverage.high)}
          />
          <line
            className="estimate"
            x1={LEFT}
            x2={RIGHT}
            y1={y(coverage.estimated_matches)}
            y2={y(coverage.estimated_matches)}
          />
        </>
      )}
      <polygon className="area" points={`${line} ${RIGHT},${BOTTOM}`} />
      <polyline className="curve" points={line} />
      <circle cx={RIGHT} cy={y(matches)} r={3.5} />
      <text x={LEFT} y={HEIGHT - 4}>
        Matches, by candidates judged
      </text>
      <text x={RIGHT} y={HEIGHT - 4} textAnchor="end">
        {count(judged)}
      </text>
    </svg>
  );
}
