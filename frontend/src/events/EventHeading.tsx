import { count, dateTime, rounded } from "../i18n/format";
import { t } from "../i18n/language";
import { ClassBadge } from "../shaking/ClassBadge";
import { classRange } from "../shaking/intensity";
import { EventTags } from "./EventTags";
import { type Earthquake, magnitudeOf, nameOf } from "./earthquake";
import type { MapVersion } from "./maps";

type Props = { event: Earthquake; map?: MapVersion; as?: "h1" | "h2" };

export function EventHeading({ event, map, as: Heading = "h2" }: Props) {
  const depth =
    event.depth_km === null ? "" : `${t("depth", "深さ")} ${rounded(event.depth_km, 3)} km`;
  return (
    <div class="event-heading">
      <div>
        <p class="row tags">
          <EventTags event={event} />
        </p>
        <Heading>{nameOf(event)}</Heading>
        <p>{dateTime(event.origin_time)}</p>
        <p>{[magnitudeOf(event), depth].filter(Boolean).join(t(", ", "　"))}</p>
      </div>
      {map?.max_intensity != null && (
        <p class="strongest">
          <small>{t("Strongest", "推計最大震度")}</small>
          <ClassBadge intensity={map.max_intensity} large />
          <small>({classRange(map.max_intensity, map.max_intensity_sigma ?? 0)})</small>
        </p>
      )}
    </div>
  );
}

export const versionText = ({ version, created_at }: MapVersion) =>
  t(`Version ${version}, ${dateTime(created_at)}`, `第${version}版　${dateTime(created_at)}`);

export function sourcesText({ cameras, stations }: MapVersion): string {
  return t(
    `Cameras ${count(cameras)}, stations ${count(stations)}`,
    `カメラ ${count(cameras)}台・観測点 ${count(stations)}地点`,
  );
}
