import type { ComponentChildren } from "preact";
import { t } from "../i18n/language";
import { NumberField } from "../ui/Field";
import type { Profile } from "./cameras";

export type Mount = NonNullable<Profile["mount"]>;

type Props = { mount: Mount; onChange: (mount: Mount) => void };

export function MountPicker({ mount, onChange, withRigid }: Props & { withRigid?: boolean }) {
  const choices: [Mount["kind"], string, ComponentChildren][] = [
    ["ceiling", t("Hanging from the ceiling", "天井から下がっている"), <Ceiling key="" />],
    ["wall", t("Sticking out from a wall", "壁や柱から出ている"), <Wall key="" />],
    ["rigid", t("Fixed firmly, facing a target", "しっかり固定し、的を撮影"), <Rigid key="" />],
    [null, t("Something else, or not sure", "その他・わからない"), <Unknown key="" />],
  ];
  return (
    <fieldset class="mounts">
      <legend class="unseen">{t("The camera's mount", "カメラの取り付け方")}</legend>
      {choices
        .filter(([kind]) => withRigid || kind !== "rigid")
        .map(([kind, label, picture]) => (
          <label key={kind}>
            <svg viewBox="0 0 120 90" aria-hidden="true">
              {picture}
            </svg>
            <span>
              <input
                type="radio"
                name="mount"
                required
                checked={mount.kind === kind}
                onChange={() => onChange({ ...mount, kind })}
              />
              {label}
            </span>
          </label>
        ))}
    </fieldset>
  );
}

export function ArmField({ mount, onChange }: Props) {
  return (
    <NumberField
      label={t("Length of the arm (cm)", "アームの長さ（cm）")}
      hint={t(
        "From the ceiling or wall to the middle of the camera. Leave it empty rather than guess.",
        "天井や壁の付け根から、カメラの中心までの長さです。わからなければ空欄のままにしてください。",
      )}
      min={0.5}
      max={2000}
      value={mount.arm_m && Math.round(mount.arm_m * 1000) / 10}
      onValue={(armCm) => onChange({ ...mount, arm_m: armCm && armCm / 100 })}
    />
  );
}

function Body({ x, y, tilt = 20 }: { x: number; y: number; tilt?: number }) {
  return (
    <g transform={`translate(${x} ${y}) rotate(${tilt})`}>
      <rect class="solid" x="-17" y="-9" width="36" height="18" rx="4" />
      <path class="solid" d="M21 -5 l8 -3 v16 l-8 -3z" />
    </g>
  );
}

const Ceiling = () => (
  <>
    <rect class="room" width="120" height="12" />
    <path class="arm" d="M46 14 h20 M56 14 v38" />
    <Body x={56} y={58} />
  </>
);

const Wall = () => (
  <>
    <rect class="room" width="14" height="90" />
    <path class="arm" d="M16 50 v20 M16 60 h46 v-14" />
    <Body x={64} y={38} />
  </>
);

const Rigid = () => (
  <>
    <rect class="room" y="78" width="120" height="12" />
    <rect class="room" x="14" y="52" width="40" height="26" />
    <Body x={33} y={43} tilt={0} />
    <circle class="arm" cx="98" cy="43" r="10" />
    <circle class="solid" cx="98" cy="43" r="3" />
  </>
);

const Unknown = () => (
  <>
    <Body x={42} y={50} tilt={0} />
    <path class="arm" d="M84 34 a11 11 0 1 1 15 10 q-4 2 -4 9 M95 64 v1" />
  </>
);
