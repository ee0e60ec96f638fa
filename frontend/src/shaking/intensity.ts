/** JMA's scale: its classes, their names and colours, and the range around an estimate. */

import type { Schemas } from "../api/client";
import { rounded, span } from "../i18n/format";
import { t } from "../i18n/language";

export type JmaClass = NonNullable<Schemas["MeasurementOut"]["jma_class"]>;

const DARK = "#14202e";
const LIGHT = "#ffffff";

export const CLASSES: Record<JmaClass, { from: number; fill: string; ink: string }> = {
  "0": { from: -Infinity, fill: "#ffffff", ink: DARK },
  "1": { from: 0.5, fill: "#f2f2ff", ink: DARK },
  "2": { from: 1.5, fill: "#00aaff", ink: DARK },
  "3": { from: 2.5, fill: "#0041ff", ink: LIGHT },
  "4": { from: 3.5, fill: "#fae696", ink: DARK },
  "5-": { from: 4.5, fill: "#ffe600", ink: DARK },
  "5+": { from: 5.0, fill: "#ff9900", ink: DARK },
  "6-": { from: 5.5, fill: "#ff2800", ink: "#000000" },
  "6+": { from: 6.0, fill: "#a50021", ink: LIGHT },
  "7": { from: 6.5, fill: "#b40068", ink: LIGHT },
};

export const WEAKEST_FIRST = (Object.keys(CLASSES) as JmaClass[]).sort(
  (one, other) => CLASSES[one].from - CLASSES[other].from,
);

/** Every range on a page is this many standard errors either way: 90 %, as in the API. */
export const RANGE_SIGMAS = 1.645;

/** As JMA publishes it: rounded to two decimals, then cut to one. */
const displayed = (intensity: number) =>
  Math.floor(Math.floor(intensity * 100 + 0.5 + 1e-9) / 10) / 10;

export const intensityText = (intensity: number) => displayed(intensity).toFixed(1);

export function classOf(intensity: number): JmaClass {
  return WEAKEST_FIRST.findLast((name) => displayed(intensity) >= CLASSES[name].from) ?? "0";
}

/** For a badge: 5−, or 5弱. */
export const shortName = (name: JmaClass) =>
  name.replace("-", t("−", "弱")).replace("+", t("+", "強"));

/** For a sentence: 5 Lower, or 5弱. */
export const longName = (name: JmaClass) =>
  name.replace("-", t("\u00a0Lower", "弱")).replace("+", t("\u00a0Upper", "強"));

export function limits(intensity: number, sigma: number): [number, number] {
  return [intensity - RANGE_SIGMAS * sigma, intensity + RANGE_SIGMAS * sigma];
}

export function intensityRange(intensity: number, sigma: number): string {
  const [low, high] = limits(intensity, sigma);
  return span(intensityText(low), intensityText(high));
}

export function classRange(intensity: number, sigma: number, name = shortName): string {
  const [low, high] = limits(intensity, sigma);
  return span(name(classOf(low)), name(classOf(high)));
}

export function peakRange(peak: number, log10Sigma: number): string {
  const factor = 10 ** (RANGE_SIGMAS * log10Sigma);
  return span(rounded(peak / factor), rounded(peak * factor));
}
