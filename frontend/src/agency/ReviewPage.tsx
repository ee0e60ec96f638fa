import { link } from "../address";
import { api, everyItem, type Schemas } from "../api/client";
import { useQuery } from "../api/useQuery";
import { EventPage } from "../events/EventPage";
import type { Earthquake } from "../events/earthquake";
import { positionText } from "../geography";
import { sentence } from "../i18n/codes";
import { t } from "../i18n/language";
import { Intensity } from "../shaking/ClassBadge";
import { ActionButton } from "../ui/ActionButton";
import { Empty, Loaded } from "../ui/Loaded";
import { Card } from "../ui/Page";
import { type Column, Table } from "../ui/Table";
import { exclude, restore, reviewSite, withdraw } from "./decisions";
import { SiteReview } from "./SiteReview";

type Entry = Schemas["ObservationReview"];

const EVERY_MS = 5000;

export function ReviewPage() {
  return (
    <EventPage title={t("Review", "観測値の審査")} after={<SiteReview />}>
      {(event) => <Observations event={event} />}
    </EventPage>
  );
}

function Observations({ event }: { event: Earthquake }) {
  const path = { event_id: event.id };
  const entries = useQuery(
    `review ${event.id}`,
    () =>
      everyItem(({ limit, cursor }) =>
        api.GET("/events/{event_id}/review", {
          params: { path, query: { limit, cursor: Number(cursor ?? 0) } },
        }),
      ),
    { everyMs: EVERY_MS },
  );
  const title = t("Flagged observations", "確認が必要な観測値");
  return (
    <Card title={title}>
      <p class="muted">
        {t(
          "These are left out of this earthquake's map unless you restore or verify them. The strongest come first.",
          "「採用」または「確認済みにする」を選ばない限り、この地震の地図には使われません。震度の大きい順に並んでいます。",
        )}
      </p>
      <Loaded query={entries}>
        {(rows) =>
          rows.length === 0 ? (
            <Empty>{t("Nothing needs review.", "確認が必要な観測値はありません。")}</Empty>
          ) : (
            <Table
              label={title}
              columns={columns(event)}
              rows={rows}
              keyOf={(row) => row.observation_id}
            />
          )
        }
      </Loaded>
    </Card>
  );
}

function columns(event: Earthquake): Column<Entry>[] {
  const bounds = { at_most: t("at most", "これ以下"), at_least: t("at least", "これ以上") };
  return [
    {
      title: t("Place", "地点"),
      cell: (row) => (
        <>
          <a
            href={link("/", {
              event: event.id,
              at: positionText(row),
              centre: positionText(row),
              zoom: 13,
            })}
          >
            {row.name}
          </a>
          <small>{row.kind === "camera" ? t("Camera", "カメラ") : t("Station", "観測点")}</small>
        </>
      ),
    },
    {
      title: t("Its reading", "観測値"),
      cell: (row) => (
        <>
          <Intensity intensity={row.intensity} sigma={row.bound ? null : row.intensity_sigma} />
          {row.bound && <small>{bounds[row.bound]}</small>}
        </>
      ),
    },
    {
      title: t("Expected there", "周辺からの推計"),
      cell: (row) => <Intensity intensity={row.expected_intensity} sigma={row.expected_sigma} />,
    },
    {
      title: t("Reason", "状態と理由"),
      cell: (row) => (
        <>
          <StateTag state={row.state} />
          <small>{sentence(row.reason)}</small>
        </>
      ),
    },
    { title: t("Decision", "操作"), cell: (row) => <Decisions event={event} entry={row} /> },
  ];
}

function StateTag({ state }: { state: Entry["state"] }) {
  const [tone, text] = {
    set_aside: ["warning", t("Set aside", "保留")],
    unverified: ["warning", t("Not verified yet", "未確認")],
    excluded: ["bad", t("Excluded", "除外")],
    restored: ["good", t("Restored", "採用")],
  }[state];
  return <span class={`tag ${tone}`}>{text}</span>;
}

function Decisions({ event, entry }: { event: Earthquake; entry: Entry }) {
  const { observation_id: id, site_id: siteId, state, name } = entry;
  const isSiteAtFault = state === "unverified" || entry.reason.code === "site_excluded";
  const button = (label: string, act: () => Promise<unknown>) => (
    <ActionButton key={label} label={label} about={name} act={act} />
  );
  return (
    <div class="row decisions">
      {isSiteAtFault && siteId
        ? button(t("Verify", "確認済みにする"), () => reviewSite(siteId, "verified"))
        : state !== "restored" && button(t("Restore", "採用"), () => restore(event, id))}
      {state !== "excluded" && button(t("Exclude", "除外"), () => exclude(event, id))}
      {entry.reason.code.endsWith("_by_agency") &&
        button(t("Undo", "自動判定に戻す"), () => withdraw(event, id))}
    </div>
  );
}
