/** What has been marked, with the lengths that only a tape measure can give. */

import type { ComponentChildren } from "preact";
import { t } from "../../i18n/language";
import { NumberField } from "../../ui/Field";
import type { Profile } from "../cameras";

type Props = { profile: Profile; onChange: (profile: Profile) => void };

export function MarkList(props: Props) {
  return (
    <ul class="rows">
      <Weights {...props} />
      <Floor {...props} />
      <Masks {...props} />
    </ul>
  );
}

function Weights({ profile, onChange }: Props) {
  const weights = profile.pendulum ?? [];
  return weights.map((weight, index) => (
    <Mark
      key={`${weight.color} ${weight.pivot_px}`}
      title={t(`Weight ${index + 1}`, `おもり${index + 1}`)}
      color={weight.color}
      onRemove={() => onChange({ ...profile, pendulum: weights.toSpliced(index, 1) })}
    >
      <NumberField
        label={t("From the fixing to the weight's middle (cm)", "付け根からおもりの中心まで（cm）")}
        min={0.1}
        max={1000}
        required={!weight.natural_hz}
        value={weight.length_cm}
        onValue={(length_cm) =>
          onChange({ ...profile, pendulum: weights.with(index, { ...weight, length_cm }) })
        }
      />
    </Mark>
  ));
}

function Floor({ profile, onChange }: Props) {
  if (!profile.floor?.corners_px) return null;
  const [widthCm = 0, depthCm = 0] = profile.floor.size_cm ?? [];
  const resize = (size_cm: [number, number]) =>
    onChange({ ...profile, floor: { ...profile.floor, size_cm } });
  const side = { min: 1, max: 100_000, required: true };
  return (
    <Mark
      title={t("Floor rectangle", "床の長方形")}
      onRemove={() => onChange({ ...profile, floor: {} })}
    >
      <NumberField
        {...side}
        label={t("Width (cm)", "幅（cm）")}
        value={widthCm || null}
        onValue={(value) => resize([value ?? 0, depthCm])}
      />
      <NumberField
        {...side}
        label={t("Depth (cm)", "奥行き（cm）")}
        value={depthCm || null}
        onValue={(value) => resize([widthCm, value ?? 0])}
      />
      <NumberField
        label={t("Friction (optional)", "摩擦係数（任意）")}
        hint={t("The pull that drags a box, over its weight.", "箱を引きずる力 ÷ 箱の重さ")}
        min={0.01}
        max={2}
        value={profile.sliding?.kinetic_friction}
        onValue={(kinetic_friction) =>
          onChange({ ...profile, sliding: { ...profile.sliding, kinetic_friction } })
        }
      />
    </Mark>
  );
}

function Masks({ profile, onChange }: Props) {
  const masks = profile.camera?.masks_px ?? [];
  const without = (index: number) => ({ ...profile.camera, masks_px: masks.toSpliced(index, 1) });
  return masks.map((mask, index) => (
    <Mark
      key={mask.join()}
      title={t(`Ignored area ${index + 1}`, `除外する範囲${index + 1}`)}
      onRemove={() => onChange({ ...profile, camera: without(index) })}
    />
  ));
}

type MarkProps = {
  title: string;
  color?: string | null;
  onRemove: () => void;
  children?: ComponentChildren;
};

function Mark({ title, color, onRemove, children }: MarkProps) {
  const remove = t("Remove", "取り消す");
  return (
    <li class="stack">
      <div class="row spread">
        <strong class="row">
          {color && <span class="swatch" style={{ background: color }} />}
          {title}
        </strong>
        <button type="button" aria-label={`${remove}: ${title}`} onClick={onRemove}>
          {remove}
        </button>
      </div>
      {children && <div class="fields">{children}</div>}
    </li>
  );
}
