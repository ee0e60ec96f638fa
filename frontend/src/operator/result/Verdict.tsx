/** The answer, in words for someone who has never read a seismogram. */

import { t } from "../../i18n/language";
import { ClassBadge } from "../../shaking/ClassBadge";
import { classOf, classRange, type JmaClass, longName } from "../../shaking/intensity";
import type { Measurement } from "../cameras";

const feelings = (): Record<JmaClass, string> => ({
  "0": t("Too weak for people to feel.", "人が感じないほどの揺れです。"),
  "1": t(
    "A few people sitting still may notice it.",
    "じっとしていると気づく人がいる程度の揺れです。",
  ),
  "2": t("Many people indoors notice it.", "屋内では多くの人が気づく揺れです。"),
  "3": t(
    "Nearly everyone indoors feels it, and goods rattle.",
    "屋内ではほぼ全員が気づき、商品が音を立てる揺れです。",
  ),
  "4": t(
    "Hanging signs swing, and unsteady goods may topple.",
    "つり下げた看板が大きく揺れ、不安定な商品が倒れることのある揺れです。",
  ),
  "5-": t("Goods may fall from shelves.", "棚の商品が落ちることのある強い揺れです。"),
  "5+": t(
    "Many goods fall, and loose shelves may topple.",
    "多くの商品が落ち、固定していない棚が倒れることのある強い揺れです。",
  ),
  "6-": t(
    "It is hard to stand. Glass and walls may break.",
    "立っているのが難しく、ガラスや壁が壊れることのある激しい揺れです。",
  ),
  "6+": t(
    "Nobody can stand. Weaker buildings may lean or fall.",
    "立っていられず、耐震性の低い建物は傾いたり倒れたりすることのある激しい揺れです。",
  ),
  "7": t(
    "The strongest class. Even sturdy buildings may be damaged.",
    "最も強い階級です。頑丈な建物でも被害が出ることがあります。",
  ),
});

export function Verdict({ measurement }: { measurement: Measurement }) {
  const { intensity, intensity_sigma: sigma, intensity_at_most: atMost } = measurement;
  if (measurement.status === "below_threshold") return <NothingSeen atMost={atMost} />;
  if (intensity === null) {
    return (
      <h2>
        {t("This clip cannot tell how hard it shook", "この映像からは揺れの強さを判定できません")}
      </h2>
    );
  }
  const name = longName(classOf(intensity));
  return (
    <>
      <div class="verdict">
        <ClassBadge intensity={intensity} large />
        <div>
          <h2>
            {measurement.lower_bound
              ? t(
                  `About intensity ${name}, perhaps more`,
                  `震度${name}相当か、それ以上の揺れでした`,
                )
              : t(`About intensity ${name}`, `震度${name}相当の揺れでした`)}
          </h2>
          <p>{rangeInWords(intensity, sigma ?? 0, measurement.lower_bound)}</p>
        </div>
      </div>
      <p>{feelings()[classOf(intensity)]}</p>
    </>
  );
}

function rangeInWords(intensity: number, sigma: number, partOnly: boolean): string {
  const range = classRange(intensity, sigma, longName);
  if (partOnly) {
    return t(
      `The part that was filmed is very likely ${range}. The rest may have been stronger.`,
      `映っていた部分は、震度${range}とみられます。実際はもっと強かった可能性があります。`,
    );
  }
  return t(
    `Allowing for error, it was very likely ${range}.`,
    `誤差を見込んだ推定は、震度${range}です。`,
  );
}

function NothingSeen({ atMost }: { atMost: number | null }) {
  const name = atMost === null ? undefined : longName(classOf(atMost));
  return (
    <>
      <h2>{t("No earthquake shaking was seen", "地震の揺れは検出されませんでした")}</h2>
      {name && (
        <p>
          {t(
            `This camera cannot see weak shaking. If it did shake, it was intensity ${name} or less.`,
            `このカメラでは弱い揺れは捉えられません。揺れていたとしても、震度${name}以下とみられます。`,
          )}
        </p>
      )}
    </>
  );
}
