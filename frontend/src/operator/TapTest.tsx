import { go } from "../address";
import { api, body, multipart } from "../api/client";
import { t } from "../i18n/language";
import { Field } from "../ui/Field";
import { type Entries, Form } from "../ui/Form";
import { ofCamera } from "./cameras";

export function TapTest({ cameraId }: { cameraId: string }) {
  async function submit(entries: Entries) {
    const files = { file: entries.files("file"), reference: entries.files("reference") };
    const request = { ...ofCamera(cameraId), ...multipart(files) };
    const clip = await body(api.POST("/cameras/{camera_id}/calibrations", request));
    go(`/clips/${clip.id}`);
  }
  return (
    <Form submit={t("Send the tap test", "テスト映像を送る")} onSubmit={submit}>
      <p>
        {t(
          "On a quiet day, tap the camera once with a finger and let it settle. Ten seconds of that footage show how its mount sways, and later results get more exact.",
          "地震のないときに、カメラを指で1回軽くたたき、揺れがおさまるまで待ちます。その10秒ほどの映像から取り付け部の揺れ方がわかり、次回からの結果がより正確になります。",
        )}
      </p>
      <Field label={t("Video of the tap", "たたいたときの映像")} name="file" type="file" required />
      <Field
        label={t("Accelerometer record (optional)", "加速度計の記録（任意）")}
        hint={t(
          "Or send a clip of real shaking with a record taken beside the camera, such as a phone's CSV.",
          "実際の揺れの映像と、カメラのそばで取った記録（スマートフォンのCSVなど）の組でも調整できます。",
        )}
        name="reference"
        type="file"
      />
    </Form>
  );
}
