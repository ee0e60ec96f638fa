import { type Axis, Plot } from "./Plot";
import type { Range } from "./scale";

export type Point = { id: string; x: number; y: number; yRange: Range; title: string };

type Props = {
  label: string;
  x: Axis;
  y: Axis;
  points: Point[];
  /** Where a point would lie if it agreed exactly. */
  agreement: (x: number) => number;
  /** The band around that line. */
  tolerance: number;
};

export function Scatter({ points, agreement, tolerance, ...plot }: Props) {
  const [left, right] = plot.x.range;
  const [bottom, top] = plot.y.range;
  return (
    <Plot {...plot} heightPx={360}>
      {(x, y) => {
        const at = (value: number, offset: number) => `${x(value)},${y(agreement(value) + offset)}`;
        const box = {
          x: x(left),
          y: y(top),
          width: x(right) - x(left),
          height: y(bottom) - y(top),
        };
        return (
          // An inner svg clips what it holds to the axes.
          <svg {...box} viewBox={Object.values(box).join(" ")} aria-hidden="true">
            <polygon
              class="tolerance"
              points={[
                at(left, tolerance),
                at(right, tolerance),
                at(right, -tolerance),
                at(left, -tolerance),
              ].join(" ")}
            />
            <polyline class="agreement" points={`${at(left, 0)} ${at(right, 0)}`} />
            {points.map((point) => (
              <g key={point.id} transform={`translate(${x(point.x)})`}>
                <title>{point.title}</title>
                <line class="whisker" y1={y(point.yRange[0])} y2={y(point.yRange[1])} />
                <circle class="dot" cy={y(point.y)} r="4.5" />
              </g>
            ))}
          </svg>
        );
      }}
    </Plot>
  );
}
