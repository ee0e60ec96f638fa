import { api, body, type Schemas } from "../../api/client";
import { useQuery } from "../../api/useQuery";
import { t } from "../../i18n/language";
import { DeleteButton } from "../../ui/ActionButton";
import { Check, Field, Select } from "../../ui/Field";
import { type Entries, Form } from "../../ui/Form";
import { Loaded } from "../../ui/Loaded";
import { ofCamera } from "../cameras";
import { SourceTest } from "./SourceTest";

type Source = Schemas["SourceOut"];

export function LiveSource({ cameraId }: { cameraId: string }) {
  const source = useQuery(`source ${cameraId}`, async () => {
    const request = api.GET("/cameras/{camera_id}/source", ofCamera(cameraId));
    return body(request).catch((problem) =>
      problem.status === 404 ? null : Promise.reject(problem),
    );
  });
  return (
    <Loaded query={source}>
      {(found) => (
        <>
          <SourceForm cameraId={cameraId} source={found} />
          {found && <SourceTest cameraId={cameraId} />}
          {found && (
            <DeleteButton
              label={t("Delete the connection", "接続設定を削除")}
              warning={t(
                "No more footage will be fetched from this camera.",
                "このカメラからの映像の自動取得を停止します。",
              )}
              act={() => body(api.DELETE("/cameras/{camera_id}/source", ofCamera(cameraId)))}
            />
          )}
        </>
      )}
    </Loaded>
  );
}

function SourceForm({ cameraId, source }: { cameraId: string; source: Source | null }) {
  function save(entries: Entries) {
    const playback = (entries.text("playback") || null) as Source["playback"];
    const given = {
      address: entries.text("address").trim(),
      username: entries.text("username"),
      password: entries.text("password") || undefined,
      buffered: entries.checked("buffered"),
      playback,
      channel: entries.number("channel") ?? 1,
      // These two are set through the API alone, and are kept.
      playback_template: playback === "template" ? source?.playback_template : null,
      time_zone: source?.time_zone,
    };
    return body(api.PUT("/cameras/{camera_id}/source", { ...ofCamera(cameraId), body: given }));
  }
  return (
    <Form
      submit={t("Save the connection", "接続設定を保存")}
      onSubmit={save}
      success={() => t("Saved.", "保存しました。")}
    >
      <p>
        {t(
          "If this service can reach the camera, it fetches the footage itself after an earthquake. The installer knows these details.",
          "このサービスからカメラに接続できる場合、地震のあと映像を自動で取得します。設定内容は設置業者にご確認ください。",
        )}
      </p>
      <Field
        label={t("Address", "アドレス")}
        name="address"
        placeholder="rtsp://"
        autocapitalize="none"
        defaultValue={source?.address}
        required
      />
      <div class="fields">
        <Field
          label={t("Camera's username", "カメラのユーザー名")}
          name="username"
          autocomplete="off"
          defaultValue={source?.username}
        />
        <Field
          label={t("Camera's password", "カメラのパスワード")}
          hint={
            source?.has_password
              ? t("Leave it empty to keep it.", "変更しない場合は空欄")
              : undefined
          }
          name="password"
          type="password"
          autocomplete="new-password"
        />
      </div>
      <div class="fields">
        <Select label={t("Recorder", "録画機")} name="playback" initial={source?.playback ?? ""}>
          <option value="">{t("Other", "なし・その他")}</option>
          <option value="hikvision">Hikvision</option>
          <option value="dahua">Dahua</option>
          {source?.playback_template && (
            <option value="template">{source.playback_template}</option>
          )}
        </Select>
        <Field
          label={t("Channel", "チャンネル")}
          name="channel"
          type="number"
          min={0}
          max={9999}
          defaultValue={source?.channel ?? 1}
        />
      </div>
      <Check
        label={t(
          "Stay connected, and keep the last few minutes",
          "常時接続し、直近数分の映像を保持する",
        )}
        name="buffered"
        checked={source?.buffered ?? true}
      />
    </Form>
  );
}
