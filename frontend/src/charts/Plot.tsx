import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { linear, type Range, type Scale, ticks } from "./scale";

const MARGIN = { left: 52, right: 12, top: 8, bottom: 40 };
const PX_PER_TICK = 50;

export type Axis = { title: string; range: Range };

type Props = {
  /** What the plot shows, for someone who cannot see it. */
  label: string;
  x: Axis;
  y: Axis;
  heightPx: number;
  children: (x: Scale, y: Scale) => ComponentChildren;
};

/** Axes and a grid, as wide as the room they are given, so that text keeps its size on a phone. */
export function Plot({ label, x, y, heightPx, children }: Props) {
  const [frame, widthPx] = useWidth();
  const [left, right] = [MARGIN.left, widthPx - MARGIN.right];
  const [top, bottom] = [MARGIN.top, heightPx - MARGIN.bottom];
  const toX = linear(x.range, [left, right]);
  const toY = linear(y.range, [bottom, top]);
  const tickCount = (lengthPx: number) => Math.max(5, lengthPx / PX_PER_TICK);
  return (
    <div ref={frame} class="plot">
      <svg viewBox={`0 0 ${widthPx} ${heightPx}`} role="img" aria-label={label}>
        {ticks(x.range, tickCount(right - left)).map((value) => (
          <g key={value} transform={`translate(${toX(value)})`}>
            <line class="grid" y1={top} y2={bottom} />
            <text y={bottom + 16}>{value}</text>
          </g>
        ))}
        {ticks(y.range, tickCount(bottom - top)).map((value) => (
          <g key={value} transform={`translate(0 ${toY(value)})`}>
            <line class="grid" x1={left} x2={right} />
            <text class="end" x={left - 6} y={4}>
              {value}
            </text>
          </g>
        ))}
        <text x={(left + right) / 2} y={heightPx - 5}>
          {x.title}
        </text>
        <text transform={`translate(12 ${(top + bottom) / 2}) rotate(-90)`}>{y.title}</text>
        {children(toX, toY)}
      </svg>
    </div>
  );
}

function useWidth() {
  const frame = useRef<HTMLDivElement>(null);
  const [widthPx, setWidthPx] = useState(320);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidthPx(entry?.contentRect.width || 320));
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);
  return [frame, widthPx] as const;
}
