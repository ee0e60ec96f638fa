import { useState } from "preact/hooks";
import { go, link } from "../../address";
import { api, body } from "../../api/client";
import { useQuery } from "../../api/useQuery";
import { t } from "../../i18n/language";
import { NumberField } from "../../ui/Field";
import { Form } from "../../ui/Form";
import { Loaded } from "../../ui/Loaded";
import { Card, Optional, Page } from "../../ui/Page";
import { type Camera, type Clip, ofCamera, ofClip, type Profile } from "../cameras";
import { ArmField, type Mount, MountPicker } from "../MountPicker";
import { MarkingStill } from "./MarkingStill";
import { MarkList } from "./MarkList";
import { ToneFields } from "./ToneFields";

export function ProfilePage({ clipId }: { clipId: string }) {
  const found = useQuery(`profile for ${clipId}`, async () => {
    const clip = await body(api.GET("/clips/{clip_id}", ofClip(clipId)));
    return { clip, camera: await body(api.GET("/cameras/{camera_id}", ofCamera(clip.camera_id))) };
  });
  const above = <a href={link(`/clips/${clipId}`)}>← {t("Your result", "測定結果")}</a>;
  return (
    <Page title={t("Add details", "カメラの情報を追加")} above={above} narrow>
      <p class="muted">
        {t(
          "Everything here is optional, and is kept for this camera's later clips.",
          "すべて任意です。入力した内容は、このカメラの次回以降の解析にも使われます。",
        )}
      </p>
      <Loaded query={found}>{(both) => <Editor {...both} />}</Loaded>
    </Page>
  );
}

function Editor({ clip, camera }: { clip: Clip; camera: Camera }) {
  const [profile, setProfile] = useState<Profile>(camera.profile);
  const editing = { profile, onChange: setProfile };
  const mounting = {
    mount: { kind: null, ...profile.mount },
    onChange: (mount: Mount) => setProfile({ ...profile, mount }),
  };

  async function save() {
    await body(api.PATCH("/cameras/{camera_id}", { ...ofCamera(camera.id), body: { profile } }));
    await body(api.POST("/clips/{clip_id}/analyses", ofClip(clip.id)));
    go(`/clips/${clip.id}`);
  }

  return (
    <Form submit={t("Save and analyse again", "保存して再解析する")} onSubmit={save}>
      <Card title={t("The mount", "取り付け方")}>
        <MountPicker {...mounting} withRigid />
        {profile.mount?.kind === "rigid" ? (
          <TargetField {...editing} />
        ) : (
          <ArmField {...mounting} />
        )}
        <Optional title={t("The lens", "レンズについて")}>
          <LensFields {...editing} />
        </Optional>
        <Optional title={t("A sensor that plays tones", "信号音を出すセンサーがある場合")}>
          <ToneFields {...editing} />
        </Optional>
      </Card>
      {clip.has_still && (
        <Card title={t("Mark the picture", "画像に印をつける")}>
          <MarkingStill clipId={clip.id} {...editing} />
          <MarkList {...editing} />
        </Card>
      )}
    </Form>
  );
}

type Editing = { profile: Profile; onChange: (profile: Profile) => void };

function TargetField({ profile, onChange }: Editing) {
  return (
    <NumberField
      label={t("Distance to the target (m)", "的までの距離（m）")}
      min={0.05}
      max={1000}
      value={profile.target?.distance_m}
      onValue={(distance_m) => onChange({ ...profile, target: { ...profile.target, distance_m } })}
    />
  );
}

function LensFields({ profile, onChange }: Editing) {
  const change = (facts: Profile["camera"]) =>
    onChange({ ...profile, camera: { ...profile.camera, ...facts } });
  return (
    <>
      <NumberField
        label={t("Horizontal angle of view (degrees)", "水平画角（度）")}
        hint={t("It is on the camera's box or data sheet.", "カメラの箱や仕様書に書かれています。")}
        min={1}
        max={170}
        value={profile.camera?.hfov_deg}
        onValue={(hfov_deg) => change({ hfov_deg })}
      />
      <NumberField
        label={t("How far it looks down (degrees)", "見下ろす角度（度）")}
        hint={t("0 is level, and 90 is straight down.", "水平が0、真下が90です。")}
        min={-90}
        max={90}
        value={profile.camera?.tilt_deg}
        onValue={(tilt_deg) => change({ tilt_deg })}
      />
      <NumberField
        label={t("Frames a second", "フレームレート（コマ/秒）")}
        hint={t(
          "Only if the file plays too fast or too slowly.",
          "再生が実際より速い、または遅い場合だけ入力してください。",
        )}
        min={0.1}
        max={1000}
        value={profile.camera?.fps}
        onValue={(fps) => change({ fps })}
      />
    </>
  );
}
