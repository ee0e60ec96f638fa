/** One clip: its place in the queue, its progress, and then what came of it. */

import { MadeAccount } from "../account/MadeAccount";
import { link } from "../address";
import { api, body } from "../api/client";
import { useQuery } from "../api/useQuery";
import { fixed } from "../i18n/format";
import { t } from "../i18n/language";
import { DeleteButton } from "../ui/ActionButton";
import { Loaded } from "../ui/Loaded";
import { Explanation } from "../ui/Notice";
import { Card, Page } from "../ui/Page";
import { Progress } from "../ui/Progress";
import { type Clip, isWaiting, ofClip } from "./cameras";
import { Result } from "./result/Result";

const WHILE_WAITING_MS = 1000;

export function ClipPage({ id }: { id: string }) {
  const clip = useQuery(`clip ${id}`, () => body(api.GET("/clips/{clip_id}", ofClip(id))), {
    everyMs: (found) => (isWaiting(found) ? WHILE_WAITING_MS : undefined),
  });
  return (
    <Page title={t("Your result", "測定結果")} narrow>
      <Loaded query={clip}>
        {(found) => (
          <>
            {isWaiting(found) ? <Analysing clip={found} /> : <Outcome clip={found} />}
            <MadeAccount />
            <Actions clip={found} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Analysing({ clip }: { clip: Clip }) {
  return (
    <div class="card stack">
      {clip.state === "queued" ? (
        <Progress
          label={t("Received. Waiting for its turn…", "受け付けました。順番を待っています…")}
        />
      ) : (
        <Progress label={t("Analysing the clip…", "映像を解析しています…")} share={clip.progress} />
      )}
      <p class="muted">
        {t(
          "You may close this page. The result will be under “My cameras”.",
          "このページは閉じてもかまいません。結果は「マイカメラ」から確認できます。",
        )}
      </p>
    </div>
  );
}

function Outcome({ clip }: { clip: Clip }) {
  if (clip.state === "failed") {
    return (
      <Card title={t("This file could not be analysed", "このファイルは解析できませんでした")}>
        <div role="alert">
          <Explanation of={{ code: clip.error_code ?? "", message: clip.error ?? "" }} />
        </div>
        <a class="button primary" href={link("/send", { camera: clip.camera_id })}>
          {t("Send another clip", "別の映像を送る")}
        </a>
      </Card>
    );
  }
  if (clip.measurement) return <Result clip={clip} measurement={clip.measurement} />;
  const swaysHz = clip.profile?.mount?.natural_hz;
  return (
    <Card title={t("The camera is calibrated", "カメラの調整ができました")}>
      <p>
        {swaysHz &&
          t(
            `Its mount sways ${fixed(swaysHz, 1)} times a second. `,
            `取り付け部は1秒間に${fixed(swaysHz, 1)}回揺れることがわかりました。`,
          )}
        {t("The next analysis will use what was found.", "次回の解析から反映されます。")}
      </p>
    </Card>
  );
}

function Actions({ clip }: { clip: Clip }) {
  return (
    <div class="row spread">
      <a href={link(`/cameras/${clip.camera_id}`)}>
        {t("This camera's history and settings", "このカメラの履歴・設定")}
      </a>
      {!clip.has_footage && (
        <p class="muted">{t("The footage is deleted.", "映像は削除済みです。")}</p>
      )}
      {clip.has_footage && !isWaiting(clip) && (
        <DeleteButton
          label={t("Delete the footage", "映像を削除")}
          warning={t(
            "The video and its still are deleted. The result stays, but cannot be analysed again.",
            "映像と静止画を削除します。測定結果は残りますが、再解析はできなくなります。",
          )}
          act={() => body(api.DELETE("/clips/{clip_id}/footage", ofClip(clip.id)))}
        />
      )}
    </div>
  );
}
