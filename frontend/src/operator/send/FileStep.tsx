import { useEffect, useRef, useState } from "preact/hooks";
import { useConfig } from "../../account/session";
import { go } from "../../address";
import { useAction } from "../../api/useAction";
import { type Earthquake, oneLine, useEarthquakes } from "../../events/earthquake";
import { t } from "../../i18n/language";
import { Select } from "../../ui/Field";
import { Loaded } from "../../ui/Loaded";
import { Failure, Notice } from "../../ui/Notice";
import { Progress } from "../../ui/Progress";
import { type Sending, sendClip } from "./upload";

// Someone who comes this soon after an earthquake has most likely come about that one.
const RECENT_MS = 3 * 24 * 3600 * 1000;

export function FileStep({ cameraId }: { cameraId: string }) {
  const events = useEarthquakes();
  return (
    <Loaded query={events}>{(found) => <FileForm cameraId={cameraId} events={found} />}</Loaded>
  );
}

function FileForm({ cameraId, events }: { cameraId: string; events: Earthquake[] }) {
  const days = useConfig().footage_days;
  const [file, setFile] = useState<File>();
  const [eventId, setEventId] = useState(likeliest(events));
  const [sending, setSending] = useState<Sending>({ share: 0, interrupted: false });
  const stop = useRef<AbortController>(null);
  useEffect(() => () => stop.current?.abort(), []);

  const send = useAction(async (chosen: File) => {
    stop.current = new AbortController();
    setSending({ share: 0, interrupted: false });
    const clipId = await sendClip({
      file: chosen,
      destination: { camera_id: cameraId, ...(eventId && { event_id: eventId }) },
      signal: stop.current.signal,
      onChange: setSending,
    });
    if (clipId) go(`/clips/${clipId}`);
  });

  if (send.busy) return <Transfer sending={sending} onStop={() => stop.current?.abort()} />;
  return (
    <form
      class="stack"
      onSubmit={(submit) => {
        submit.preventDefault();
        if (file) send.run(file);
      }}
    >
      <p>
        {t(
          "Save the part from a little before the shaking until it has stopped. Use the recorder's own file, not a phone's film of the screen.",
          "揺れの少し前から、揺れがおさまるまでの映像を書き出してください。画面をスマートフォンで撮ったものではなく、録画機のファイルをそのまま使います。",
        )}
      </p>
      <label class="drop">
        <strong>{file?.name ?? t("Choose the video file", "映像ファイルを選ぶ")}</strong>
        <small>
          {file
            ? `${(file.size / 1e6).toFixed(1)} MB`
            : t("MP4, AVI, MOV and others", "MP4、AVI、MOV など")}
        </small>
        {/* No `accept`: recorders give their files suffixes that no phone knows as video. */}
        <input
          type="file"
          required={!file}
          onChange={(pick) => setFile(pick.currentTarget.files?.[0])}
        />
      </label>
      <Select
        label={t("Which earthquake?", "どの地震ですか")}
        value={eventId}
        onChange={(change) => setEventId(change.currentTarget.value)}
      >
        <option value="">{t("Find it from the clip's time", "映像の日時から自動で探す")}</option>
        {events.map((event) => (
          <option key={event.id} value={event.id}>
            {oneLine(event)}
          </option>
        ))}
      </Select>
      <Failure problem={send.problem} />
      <div class="row actions">
        <button type="submit" class="primary">
          {t("Send", "送信する")}
        </button>
      </div>
      <small>
        {t(
          `The footage is shown to nobody else, and is deleted after ${days} days.`,
          `映像がほかの人に表示されることはありません。${days}日後に自動で削除されます。`,
        )}
      </small>
    </form>
  );
}

function likeliest(events: Earthquake[]): string {
  const recent = events.filter((event) => Date.now() - Date.parse(event.origin_time) < RECENT_MS);
  // Among aftershocks, the clip's own time is a better guide than the newest entry.
  return recent.length === 1 ? (recent[0]?.id ?? "") : "";
}

function Transfer({ sending, onStop }: { sending: Sending; onStop: () => void }) {
  return (
    <div class="stack">
      <Progress label={t("Sending…", "送信中…")} share={sending.share} />
      {sending.interrupted ? (
        <Notice tone="warning">
          {t(
            "The connection dropped. Nothing is lost: sending carries on by itself when it is back.",
            "通信が途切れました。つながりしだい、続きから自動で再開します。",
          )}
        </Notice>
      ) : (
        <p class="muted">
          {t(
            "Keep this page open until it is sent.",
            "送信が終わるまで、このページを開いたままにしてください。",
          )}
        </p>
      )}
      <div class="row">
        <button type="button" onClick={onStop}>
          {t("Stop", "中止する")}
        </button>
      </div>
    </div>
  );
}
