/** From a first visit to an upload: the place, the mount, the file. */

import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { SignInPage } from "../../account/SignInPage";
import { openAccount, useConfig, user } from "../../account/session";
import { amend, parameter } from "../../address";
import { api, body } from "../../api/client";
import { useQuery } from "../../api/useQuery";
import { t } from "../../i18n/language";
import { Field } from "../../ui/Field";
import { type Entries, Form } from "../../ui/Form";
import { Loaded } from "../../ui/Loaded";
import { Optional, Page } from "../../ui/Page";
import { CameraList } from "../CamerasPage";
import { mySites, ofSite } from "../cameras";
import { ArmField, type Mount, MountPicker } from "../MountPicker";
import { type SiteFacts, SiteFields, siteFrom } from "../SiteFields";
import { FileStep } from "./FileStep";

export function SendPage() {
  const config = useConfig();
  const cameraId = parameter("camera");
  if (!user.value && (cameraId || !config.allow_signup)) return <SignInPage />;
  if (cameraId) {
    return (
      <Step number={3} title={t("Send the clip", "映像を送ってください")}>
        <FileStep cameraId={cameraId} />
      </Step>
    );
  }
  return user.value && !parameter("site") ? <Returning /> : <NewCamera />;
}

function Returning() {
  const sites = useQuery("my sites", mySites);
  useEffect(() => {
    if (sites.data?.length === 0) amend({ site: "new" });
  }, [sites.data]);
  return (
    <Page title={t("Which camera filmed it?", "どのカメラの映像ですか")} narrow>
      <Loaded query={sites}>{(found) => <CameraList sites={found} />}</Loaded>
    </Page>
  );
}

/** The address's `site` is a shop's id, or `new`. */
function NewCamera() {
  const knownSite = parameter("site") === "new" ? undefined : parameter("site");
  const [step, setStep] = useState(knownSite ? 2 : 1);
  const [facts, setFacts] = useState<SiteFacts>();
  const [mount, setMount] = useState<Mount>({});
  // If the connection drops between two requests, a second try must not make a second shop.
  const siteId = useRef(knownSite);

  async function savePlace(entries: Entries) {
    const given = siteFrom(entries);
    if (!user.value) {
      // Once signed in, this visitor must not be asked to choose among cameras.
      amend({ site: "new" });
      await openAccount();
    }
    const site = await body(
      siteId.current
        ? api.PATCH("/sites/{site_id}", { ...ofSite(siteId.current), body: given })
        : api.POST("/sites", { body: given }),
    );
    siteId.current = site.id;
    setFacts(given);
    setStep(2);
  }

  async function saveCamera(entries: Entries) {
    const name = entries.text("name").trim() || t("Camera", "カメラ");
    const request = { ...ofSite(siteId.current ?? ""), body: { name, profile: { mount } } };
    const camera = await body(api.POST("/sites/{site_id}/cameras", request));
    amend({ camera: camera.id, site: null });
  }

  if (step === 1) {
    return (
      <Step key={1} number={1} title={t("Where is the shop?", "お店はどこですか")}>
        <Form submit={t("Next", "次へ")} onSubmit={savePlace}>
          <SiteFields site={facts} />
        </Form>
      </Step>
    );
  }
  const back = facts && (
    <button type="button" onClick={() => setStep(1)}>
      {t("Back", "戻る")}
    </button>
  );
  return (
    <Step
      key={2}
      number={2}
      title={t("Which looks like your camera?", "カメラはどれに似ていますか")}
    >
      <Form submit={t("Next", "次へ")} onSubmit={saveCamera} beside={back}>
        <MountPicker mount={mount} onChange={setMount} />
        <Optional title={t("More about the camera (optional)", "カメラについて詳しく（任意）")}>
          <ArmField mount={mount} onChange={setMount} />
          <Field label={t("Camera's name", "カメラの名前")} name="name" maxLength={200} />
        </Optional>
      </Form>
    </Step>
  );
}

type StepProps = { number: number; title: string; children: ComponentChildren };

function Step({ number, title, children }: StepProps) {
  const steps = (
    <ol class="steps" aria-label={t("Steps", "手順")}>
      {[t("Place", "場所"), t("Camera", "カメラ"), t("Clip", "映像")].map((name, index) => (
        <li
          key={name}
          class={index < number ? "reached" : undefined}
          aria-current={index + 1 === number ? "step" : undefined}
        >
          {index + 1}. {name}
        </li>
      ))}
    </ol>
  );
  return (
    <Page title={title} above={steps} narrow>
      {number === 1 && (
        <p class="muted">
          {t(
            "Make sure that you are safe first. Then three short steps turn your camera's footage into a reading of the shaking.",
            "まず身の安全を確かめてください。3つの手順で、防犯カメラの映像から揺れの強さを調べます。",
          )}
        </p>
      )}
      <div class="card">{children}</div>
    </Page>
  );
}
