import { amend, link } from "../../address";
import type { Schemas } from "../../api/client";
import type { Query } from "../../api/useQuery";
import { EventHeading, sourcesText, versionText } from "../../events/EventHeading";
import type { Earthquake } from "../../events/earthquake";
import type { MapVersion } from "../../events/maps";
import { t } from "../../i18n/language";
import { Disclaimer } from "../../shaking/Disclaimer";
import { Notice } from "../../ui/Notice";

export type Versions = Query<Schemas["Maps"]>;

type Props = {
  event: Earthquake;
  latest: Earthquake | undefined;
  versions: Versions;
  map: MapVersion | undefined;
};

export function Summary({ event, latest, versions, map }: Props) {
  const newest = versions.data?.items[0];
  return (
    <div class="summary stack">
      <EventHeading event={event} map={map} as="h1" />
      {map && (
        <div class="provenance">
          <p>
            {versionText(map)}{" "}
            {versions.data?.pending && <span class="tag">{t("Updating", "更新中")}</span>}
          </p>
          <p>{sourcesText(map)}</p>
        </div>
      )}
      {map && map !== newest && (
        <Notice tone="warning">
          <p class="row spread">
            {t("This is an earlier version.", "過去の版を表示しています。")}
            <button type="button" onClick={() => amend({ version: null })}>
              {t("Show the newest", "最新版を表示")}
            </button>
          </p>
        </Notice>
      )}
      {latest && Date.parse(latest.origin_time) > Date.parse(event.origin_time) && (
        <a href={link("/")}>{t("There is a later earthquake →", "より新しい地震があります →")}</a>
      )}
      <Disclaimer />
    </div>
  );
}
