import { useState } from "preact/hooks";
import { NoMap } from "../../events/EventPage";
import type { Earthquake } from "../../events/earthquake";
import type { MapVersion, Municipality } from "../../events/maps";
import { t } from "../../i18n/language";
import { Loaded } from "../../ui/Loaded";
import { Downloads } from "./Downloads";
import { EventList } from "./EventList";
import { Ranking } from "./Ranking";
import type { Versions } from "./Summary";

type Props = {
  event: Earthquake;
  events: Earthquake[];
  versions: Versions;
  map: MapVersion | undefined;
  onVisit: (area: Municipality) => void;
};

export function Lists({ event, events, versions, map, onVisit }: Props) {
  const titles = {
    ranking: t("Municipalities", "市区町村"),
    events: t("Earthquakes", "地震一覧"),
    downloads: t("Downloads", "ダウンロード"),
  };
  const [open, setOpen] = useState("ranking");
  return (
    <>
      <div class="tabs">
        {Object.entries(titles).map(([name, title]) => (
          <button
            key={name}
            type="button"
            aria-current={name === open}
            onClick={() => setOpen(name)}
          >
            {title}
          </button>
        ))}
      </div>
      <div class="list">
        {open === "events" ? (
          <EventList events={events} chosen={event} />
        ) : (
          <Loaded query={versions}>
            {({ items, pending }) => {
              if (!map) return <NoMap pending={pending} />;
              if (open === "ranking") return <Ranking event={event} map={map} onVisit={onVisit} />;
              return <Downloads event={event} map={map} versions={items} />;
            }}
          </Loaded>
        )}
      </div>
    </>
  );
}
