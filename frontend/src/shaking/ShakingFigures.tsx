import { rounded } from "../i18n/format";
import { t } from "../i18n/language";
import { Figure, Figures } from "../ui/Figures";
import { intensityRange, intensityText, peakRange } from "./intensity";

type Maybe = number | null | undefined;

export type Shaking = {
  intensity?: Maybe;
  intensity_sigma?: Maybe;
  pga_gal?: Maybe;
  pgv_cm_s?: Maybe;
  pga_log10_sigma?: Maybe;
  pgv_log10_sigma?: Maybe;
  /** A camera has one sigma for both peaks. */
  peak_log10_sigma?: Maybe;
};

/** Intensity, PGA and PGV, each with its range. */
export function ShakingFigures({ of }: { of: Shaking }) {
  return (
    <Figures>
      {of.intensity != null && (
        <Figure
          label={t("Intensity", "計測震度")}
          note={of.intensity_sigma ? intensityRange(of.intensity, of.intensity_sigma) : undefined}
        >
          {intensityText(of.intensity)}
        </Figure>
      )}
      <Peak
        label={t("PGA", "最大加速度")}
        unit="gal"
        value={of.pga_gal}
        log10Sigma={of.pga_log10_sigma ?? of.peak_log10_sigma}
      />
      <Peak
        label={t("PGV", "最大速度")}
        unit="cm/s"
        value={of.pgv_cm_s}
        log10Sigma={of.pgv_log10_sigma ?? of.peak_log10_sigma}
      />
    </Figures>
  );
}

type PeakProps = { label: string; unit: string; value: Maybe; log10Sigma: Maybe };

function Peak({ label, unit, value, log10Sigma }: PeakProps) {
  if (value == null) return null;
  return (
    <Figure label={label} unit={unit} note={log10Sigma ? peakRange(value, log10Sigma) : undefined}>
      {rounded(value, log10Sigma ? 2 : 3)}
    </Figure>
  );
}
