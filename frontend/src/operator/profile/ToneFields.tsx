/** An accelerometer that sends each axis as a tone on the sound track. */

import { t } from "../../i18n/language";
import { NumberField } from "../../ui/Field";
import type { Profile } from "../cameras";

type Tone = NonNullable<Profile["audio"]>[number];

type Props = { profile: Profile; onChange: (profile: Profile) => void };

export function ToneFields({ profile, onChange }: Props) {
  const tones = profile.audio ?? [];
  const axes = [
    ["x", t("Left and right", "左右")],
    ["y", t("Back and forth", "前後")],
    ["z", t("Up and down", "上下")],
  ] as const;
  return axes.map(([axis, direction]) => {
    const tone = tones.find((each) => each.axis === axis);
    function change(facts: Tone) {
      const changed = { ...tone, ...facts, axis };
      const kept = changed.carrier_hz || changed.hz_per_gal ? [changed] : [];
      onChange({ ...profile, audio: [...tones.filter((each) => each !== tone), ...kept] });
    }
    return (
      <div key={axis} class="fields pairs">
        <NumberField
          label={t(`${direction}: resting tone (Hz)`, `${direction}：基準周波数（Hz）`)}
          min={100}
          max={24_000}
          value={tone?.carrier_hz}
          onValue={(carrier_hz) => change({ carrier_hz })}
        />
        <NumberField
          label={t(`${direction}: sensitivity (Hz per gal)`, `${direction}：感度（Hz/gal）`)}
          min={-100}
          max={100}
          value={tone?.hz_per_gal}
          onValue={(hz_per_gal) => change({ hz_per_gal })}
        />
      </div>
    );
  });
}
