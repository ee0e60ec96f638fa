import type { ComponentChildren } from "preact";
import { amend } from "../address";
import { t } from "../i18n/language";
import { Select } from "../ui/Field";
import { Empty, Loaded } from "../ui/Loaded";
import { Page } from "../ui/Page";
import { type Earthquake, oneLine } from "./earthquake";
import { type MapVersion, useVersions } from "./maps";
import { useChosenEvent } from "./useChosenEvent";

type Props = {
  title: string;
  children: (event: Earthquake) => ComponentChildren;
  /** What does not depend on the event. */
  after?: ComponentChildren;
};

/** A page about one earthquake, with the means to choose another. */
export function EventPage({ title, children, after }: Props) {
  const { chosen, events } = useChosenEvent();
  const choice = chosen.data && <EventChoice chosen={chosen.data} events={events} />;
  return (
    <Page title={title} actions={choice}>
      <Loaded query={chosen}>
        {(event) =>
          event ? (
            <div key={event.id} class="stack">
              {children(event)}
            </div>
          ) : (
            <div class="card">
              <NoEvents />
            </div>
          )
        }
      </Loaded>
      {after}
    </Page>
  );
}

function EventChoice({ chosen, events }: { chosen: Earthquake; events: Earthquake[] }) {
  return (
    <div class="event-choice inline-field">
      <Select
        label={t("Earthquake", "対象の地震")}
        value={chosen.id}
        onChange={(change) => amend({ event: change.currentTarget.value, version: null })}
      >
        {(events.includes(chosen) ? events : [chosen, ...events]).map((event) => (
          <option key={event.id} value={event.id}>
            {oneLine(event)}
          </option>
        ))}
      </Select>
    </div>
  );
}

export function NoEvents() {
  return (
    <Empty>{t("No earthquake has been recorded yet.", "登録されている地震はありません。")}</Empty>
  );
}

export function NoMap({ pending }: { pending: boolean }) {
  return (
    <Empty>
      {pending
        ? t("The map is being made…", "地図を作成しています…")
        : t(
            "There is no map yet. It appears with the first station's record or verified camera.",
            "地図はまだありません。観測点の記録か、確認済みのカメラの結果が届くと作成されます。",
          )}
    </Empty>
  );
}

type WithMapProps = { event: Earthquake; children: (map: MapVersion) => ComponentChildren };

export function WithMap({ event, children }: WithMapProps) {
  const { versions, map } = useVersions(event);
  return (
    <Loaded query={versions}>
      {({ pending }) =>
        map ? (
          children(map)
        ) : (
          <div class="card">
            <NoMap pending={pending} />
          </div>
        )
      }
    </Loaded>
  );
}
