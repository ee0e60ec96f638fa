import { amend } from "../../address";
import { api, body } from "../../api/client";
import { type Earthquake, inEvent } from "../../events/earthquake";
import { fromJapanTime } from "../../i18n/format";
import { t } from "../../i18n/language";
import { Check, Field } from "../../ui/Field";
import { type Entries, Form } from "../../ui/Form";
import { Card } from "../../ui/Page";

export function NewEvent() {
  async function create(entries: Entries) {
    const given = {
      ...factsFrom(entries),
      origin_time: fromJapanTime(entries.text("time")),
      simulated: entries.checked("simulated"),
    };
    amend({ event: (await body(api.POST("/events", { body: given }))).id });
  }
  return (
    <Card title={t("Add an earthquake", "地震を登録する")}>
      <Form
        submit={t("Add the earthquake", "登録する")}
        onSubmit={create}
        success={() => t("Added, and chosen above.", "登録し、対象の地震に設定しました。")}
      >
        <FactFields timeRequired />
        <Check
          label={t("This is a drill or a simulation", "訓練・模擬データとして登録する")}
          name="simulated"
        />
      </Form>
    </Card>
  );
}

export function Correction({ event }: { event: Earthquake }) {
  function correct(entries: Entries) {
    const time = entries.text("time");
    const change = {
      ...factsFrom(entries),
      origin_time: time ? fromJapanTime(time) : null,
      cancelled: entries.checked("cancelled"),
    };
    // The address must name it, since a cancelled event is no longer the latest.
    amend({ event: event.id });
    return body(api.PATCH("/events/{event_id}", { ...inEvent(event.id), body: change }));
  }
  return (
    <Form
      submit={t("Correct it", "修正する")}
      onSubmit={correct}
      success={() => t("Corrected.", "修正しました。")}
    >
      <p class="muted">
        {t(
          "Fill in only what is wrong. What you enter overrules every feed from now on.",
          "修正する項目だけを入力してください。入力した値は、以後の自動受信より優先されます。",
        )}
      </p>
      <FactFields />
      <Check
        label={t("It did not happen: cancel it", "この地震を取り消す")}
        name="cancelled"
        checked={event.cancelled}
      />
    </Form>
  );
}

function FactFields({ timeRequired }: { timeRequired?: boolean }) {
  const number = (label: string, name: string, min: number, max: number) => (
    <Field label={label} name={name} type="number" step="any" min={min} max={max} />
  );
  return (
    <>
      <Field
        label={t("Origin time (JST)", "発生日時（日本時間）")}
        name="time"
        type="datetime-local"
        step={1}
        required={timeRequired}
      />
      <Field label={t("Name", "震央地名")} name="name" maxLength={200} />
      <div class="fields pairs">
        {number(t("Latitude", "緯度"), "lat", -90, 90)}
        {number(t("Longitude", "経度"), "lon", -180, 180)}
        {number(t("Depth (km)", "深さ（km）"), "depth", 0, 800)}
        {number(t("Magnitude", "マグニチュード"), "magnitude", 0, 10)}
      </div>
    </>
  );
}

const factsFrom = (entries: Entries) => ({
  name: entries.text("name").trim() || null,
  lat: entries.number("lat"),
  lon: entries.number("lon"),
  depth_km: entries.number("depth"),
  magnitude: entries.number("magnitude"),
});
