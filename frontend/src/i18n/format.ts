import { language, t } from "./language";

export const NO_VALUE = "–";

const locale = () => (language.value === "ja" ? "ja-JP" : "en-GB");

/** Always Japan's time, so that two readers of one map see the same clock. */
export function dateTime(instant: string | Date): string {
  const text = new Date(instant).toLocaleString(locale(), {
    timeZone: "Asia/Tokyo",
    year: "numeric",
    month: "short",
    day: "numeric",
    hour: "2-digit",
    minute: "2-digit",
  });
  return t(`${text} JST`, text);
}

/** From a `datetime-local` field, read as Japan's time. */
export const fromJapanTime = (local: string) => new Date(`${local}+09:00`).toISOString();

export const count = (value: number) => value.toLocaleString(locale());

export function fixed(value: number | null | undefined, decimals: number): string {
  return value == null ? NO_VALUE : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
}

export function signed(value: number | null | undefined): string {
  const text = fixed(value, 2).replace("-", "−");
  return value != null && value >= 0.005 ? `+${text}` : text;
}

export function rounded(value: number, digits = 2): string {
  return value.toLocaleString(locale(), { maximumSignificantDigits: digits });
}

export function percent(share: number | null | undefined): string {
  return share == null ? NO_VALUE : `${Math.round(share * 100)}%`;
}

export const span = (from: string, to: string) =>
  from === to ? from : t(`${from} to ${to}`, `${from}〜${to}`);

export function duration(seconds: number): string {
  if (seconds < 90) return `${Math.round(seconds)}${t(" s", "秒")}`;
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)}${t(" min", "分")}`;
  return `${Math.round(seconds / 3600)}${t(" h", "時間")}`;
}

export function floorName(floor: number): string {
  if (floor < 0) return t(`Basement ${-floor}`, `地下${-floor}階`);
  return t(floor === 1 ? "Floor 1 (ground)" : `Floor ${floor}`, `${floor}階`);
}
