import { link } from "../../address";
import { API, api, body } from "../../api/client";
import { useQuery } from "../../api/useQuery";
import { Waveform } from "../../charts/Waveform";
import { sentence } from "../../i18n/codes";
import { t } from "../../i18n/language";
import { Disclaimer } from "../../shaking/Disclaimer";
import { ShakingFigures } from "../../shaking/ShakingFigures";
import { Loaded } from "../../ui/Loaded";
import { Card } from "../../ui/Page";
import type { Clip, Measurement } from "../cameras";
import { Dots, Overlay, type Pixel, Still } from "../Still";
import { Surroundings } from "./Surroundings";
import { Verdict } from "./Verdict";

type Props = { clip: Clip; measurement: Measurement };

export function Result({ clip, measurement }: Props) {
  const measured = measurement.status === "measured";
  return (
    <>
      <div class="card stack">
        <Verdict measurement={measurement} />
        {measured && <ShakingFigures of={measurement} />}
        {measurement.flags.length > 0 && (
          <ul class="flags">
            {measurement.flags.map((flag) => (
              <li key={flag.code}>{sentence(flag)}</li>
            ))}
          </ul>
        )}
        {measurement.status === "unusable" ? (
          <a class="button primary" href={link("/send", { camera: clip.camera_id })}>
            {t("Send another clip", "別の映像を送る")}
          </a>
        ) : (
          <Disclaimer />
        )}
      </div>
      <Advice clip={clip} measurement={measurement} />
      <Surroundings clip={clip} />
      {measured && <Motion id={measurement.id} />}
      {clip.has_still && <Tracked clip={clip} />}
    </>
  );
}

function Advice({ clip, measurement: { advice } }: Props) {
  if (!advice && !clip.has_footage) return null;
  return (
    <Card title={t("To make it more exact", "より正確に測るには")}>
      <p>
        {advice
          ? sentence(advice)
          : t(
              "If anything about the camera is missing or wrong, you can put it right and analyse again.",
              "カメラの情報に不足や誤りがあれば、修正して解析し直せます。",
            )}
      </p>
      {advice?.code === "give_natural_frequency" && (
        <a class="button" href={link(`/cameras/${clip.camera_id}`)}>
          {t("Go to the tap test", "タップテストへ進む")}
        </a>
      )}
      {clip.has_footage && (
        <a class="button" href={link(`/clips/${clip.id}/profile`)}>
          {t("Add details and analyse again", "情報を追加して再解析する")}
        </a>
      )}
    </Card>
  );
}

function Motion({ id }: { id: string }) {
  const path = { measurement_id: id };
  const waveform = useQuery(`waveform ${id}`, () =>
    body(api.GET("/measurements/{measurement_id}/waveform", { params: { path } })),
  );
  if (waveform.problem?.status === 404) return null;
  const download = <a href={`${API}/measurements/${id}/waveform?format=csv`}>CSV</a>;
  return (
    <Card title={t("How the floor moved", "床の揺れ（波形）")} actions={download}>
      <Loaded query={waveform}>{(found) => <Waveform waveform={found} />}</Loaded>
    </Card>
  );
}

function Tracked({ clip }: { clip: Clip }) {
  return (
    <Card title={t("What was tracked", "追跡した場所")}>
      <Still clipId={clip.id}>
        {(image) => (
          <Overlay on={image}>
            <Dots at={clip.tracked_px as Pixel[]} kind="tracked" />
          </Overlay>
        )}
      </Still>
      <small>
        {clip.tracked_px.length > 0
          ? t(
              "The green dots were followed from frame to frame. ",
              "緑の点の動きを1コマずつ追いました。",
            )
          : t("No points were followed in this picture. ", "この映像で追跡した点はありません。")}
        {t("Only you can see this picture.", "この画像を見られるのはあなただけです。")}
      </small>
    </Card>
  );
}
