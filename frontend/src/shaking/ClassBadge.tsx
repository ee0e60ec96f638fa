import { NO_VALUE } from "../i18n/format";
import { t } from "../i18n/language";
import { CLASSES, classOf, intensityRange, intensityText, longName, shortName } from "./intensity";

export function ClassBadge({ intensity, large }: { intensity: number; large?: boolean }) {
  const name = classOf(intensity);
  return (
    <span
      class={large ? "badge large" : "badge"}
      style={{ background: CLASSES[name].fill, color: CLASSES[name].ink }}
      role="img"
      aria-label={t(`Intensity ${longName(name)}`, `震度${longName(name)}`)}
    >
      {shortName(name)}
    </span>
  );
}

type Props = { intensity: number | null | undefined; sigma?: number | null };

/** A class, the figure behind it and that figure's range, on one line. */
export function Intensity({ intensity, sigma }: Props) {
  if (intensity == null) return <>{NO_VALUE}</>;
  return (
    <span class="intensity">
      <ClassBadge intensity={intensity} />
      {intensityText(intensity)}
      {sigma != null && <small>({intensityRange(intensity, sigma)})</small>}
    </span>
  );
}
