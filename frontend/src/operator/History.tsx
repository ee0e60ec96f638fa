import { link } from "../address";
import { api, body } from "../api/client";
import { useQuery } from "../api/useQuery";
import { sentence } from "../i18n/codes";
import { dateTime } from "../i18n/format";
import { t } from "../i18n/language";
import { Intensity } from "../shaking/ClassBadge";
import { Empty, Loaded } from "../ui/Loaded";
import { Notice } from "../ui/Notice";
import { useMore } from "../ui/Table";
import { type Camera, type Clip, isWaiting, type Measurement, ofCamera, ofSite } from "./cameras";

const WHILE_WAITING_MS = 2000;
const ENTRIES_AT_FIRST = 10;

type Entry = { id: string; at: string; clip?: Clip; measurement: Measurement | null };

export function History({ camera }: { camera: Camera }) {
  const entries = useQuery(`history ${camera.id}`, () => entriesOf(camera), {
    everyMs: (found) =>
      found.some(({ clip }) => clip && isWaiting(clip)) ? WHILE_WAITING_MS : undefined,
  });
  return <Loaded query={entries}>{(found) => <Entries entries={found} />}</Loaded>;
}

/** A lasting change in how the shop shakes, which may mean a loose mount or damage. */
export function Shifts({ siteId }: { siteId: string }) {
  const history = useQuery(`shifts ${siteId}`, () =>
    body(api.GET("/sites/{site_id}/history", ofSite(siteId))),
  );
  return history.data?.flags.map((flag) => (
    <Notice key={flag.code} tone="warning">
      {sentence(flag)}
    </Notice>
  ));
}

/** Clips, and the measurements that an agent in the shop sent without one. */
async function entriesOf(camera: Camera): Promise<Entry[]> {
  const [clips, measurements] = await Promise.all([
    body(api.GET("/cameras/{camera_id}/clips", ofCamera(camera.id))),
    body(api.GET("/sites/{site_id}/measurements", ofSite(camera.site_id))),
  ]);
  const stamp = (row: Clip | Measurement) => ({
    id: row.id,
    at: row.recorded_at ?? row.created_at,
  });
  return [
    ...clips.items.map((clip) => ({ ...stamp(clip), clip, measurement: clip.measurement })),
    ...measurements.items
      .filter((measurement) => measurement.camera_id === camera.id && !measurement.clip_id)
      .map((measurement) => ({ ...stamp(measurement), measurement })),
  ].sort((one, other) => Date.parse(other.at) - Date.parse(one.at));
}

function Entries({ entries }: { entries: Entry[] }) {
  const [shown, more] = useMore(entries, ENTRIES_AT_FIRST);
  if (entries.length === 0) return <Empty>{t("No clips yet.", "まだ映像がありません。")}</Empty>;
  return (
    <>
      <ul class="rows">
        {shown.map((entry) => (
          <li key={entry.id} class="row spread">
            {entry.clip ? (
              <a href={link(`/clips/${entry.id}`)}>{dateTime(entry.at)}</a>
            ) : (
              dateTime(entry.at)
            )}
            <span>{outcome(entry)}</span>
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}

function outcome({ clip, measurement }: Entry) {
  if (clip && isWaiting(clip)) return t("Being analysed", "解析中");
  if (clip?.purpose === "calibrate" && clip.state === "done") return t("Tap test", "タップテスト");
  if (measurement?.status === "below_threshold") return t("No shaking seen", "揺れを検出せず");
  if (measurement?.status !== "measured") return t("Could not be measured", "測定できず");
  return <Intensity intensity={measurement.intensity} sigma={measurement.intensity_sigma} />;
}
