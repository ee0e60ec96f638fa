import { go, link } from "../address";
import { api, body } from "../api/client";
import { useQuery } from "../api/useQuery";
import { t } from "../i18n/language";
import { DeleteButton } from "../ui/ActionButton";
import { Field } from "../ui/Field";
import { Form } from "../ui/Form";
import { Loaded } from "../ui/Loaded";
import { Card, Optional, Page } from "../ui/Page";
import { type Camera, cameraWithSite, ofCamera } from "./cameras";
import { History, Shifts } from "./History";
import { AgentTokens } from "./live/AgentTokens";
import { LiveSource } from "./live/LiveSource";
import { TapTest } from "./TapTest";

export function CameraPage({ id }: { id: string }) {
  const found = useQuery(`camera ${id}`, () => cameraWithSite(id));
  const title = found.data
    ? `${found.data.site.name} / ${found.data.camera.name}`
    : t("Camera", "カメラ");
  const above = <a href={link("/cameras")}>← {t("My cameras", "マイカメラ")}</a>;
  return (
    <Page title={title} above={above} narrow>
      <Loaded query={found}>{({ camera }) => <Details camera={camera} />}</Loaded>
    </Page>
  );
}

function Details({ camera }: { camera: Camera }) {
  const path = ofCamera(camera.id);
  const rename = (name: string) =>
    body(api.PATCH("/cameras/{camera_id}", { ...path, body: { name } }));
  const send = (
    <a class="button primary" href={link("/send", { camera: camera.id })}>
      {t("Send a clip", "映像を送る")}
    </a>
  );
  return (
    <>
      <Card title={t("History", "履歴")} actions={send}>
        <Shifts siteId={camera.site_id} />
        <History camera={camera} />
      </Card>
      <Card title={t("Settings", "設定")}>
        <Optional title={t("Make it more exact: the tap test", "精度を上げる（タップテスト）")}>
          <TapTest cameraId={camera.id} />
        </Optional>
        <Optional title={t("Fetch footage automatically (RTSP)", "映像を自動で取得する（RTSP）")}>
          <LiveSource cameraId={camera.id} />
        </Optional>
        <Optional
          title={t("Keep the footage in the shop (agent)", "店内で解析する（エージェント）")}
        >
          <AgentTokens camera={camera} />
        </Optional>
        <Optional title={t("Rename", "名前を変更する")}>
          <Form
            submit={t("Save", "保存する")}
            onSubmit={(entries) => rename(entries.text("name"))}
            success={() => t("Saved.", "保存しました。")}
          >
            <Field
              label={t("Camera's name", "カメラの名前")}
              name="name"
              defaultValue={camera.name}
              maxLength={200}
              required
            />
          </Form>
        </Optional>
      </Card>
      <div class="row">
        <DeleteButton
          label={t("Delete this camera", "このカメラを削除")}
          warning={t(
            "Its footage and results are deleted with it.",
            "このカメラの映像と測定結果もすべて削除されます。",
          )}
          act={() => body(api.DELETE("/cameras/{camera_id}", path)).then(() => go("/cameras"))}
        />
      </div>
    </>
  );
}
