import { api, everyItem } from "../api/client";
import { useQuery } from "../api/useQuery";
import { positionText } from "../geography";
import { dateTime, floorName } from "../i18n/format";
import { t } from "../i18n/language";
import type { Site } from "../operator/cameras";
import { ReviewTag } from "../operator/ReviewTag";
import { ActionButton } from "../ui/ActionButton";
import { Empty, Loaded } from "../ui/Loaded";
import { Card } from "../ui/Page";
import { type Column, Table } from "../ui/Table";
import { reviewSite } from "./decisions";

const EVERY_MS = 30_000;

const sitesThatAre = (review_state: Site["review_state"]) =>
  everyItem((page) => api.GET("/sites", { params: { query: { ...page, review_state } } }));

/** Sites that count in no map, whether or not they have measured anything yet. */
export function SiteReview() {
  const sites = useQuery(
    "sites to review",
    async () => (await Promise.all([sitesThatAre("unverified"), sitesThatAre("excluded")])).flat(),
    { everyMs: EVERY_MS },
  );
  const title = t("Unverified and excluded sites", "未確認・除外中の店舗");
  return (
    <Card title={title}>
      <p class="muted">
        {t(
          "Verify a site once you know that it is what and where it claims to be. That holds for every earthquake.",
          "店舗の実在と位置を確かめたら「確認済み」にしてください。すべての地震に適用されます。",
        )}
      </p>
      <Loaded query={sites}>
        {(rows) =>
          rows.length === 0 ? (
            <Empty>{t("No site is waiting.", "確認待ちの店舗はありません。")}</Empty>
          ) : (
            <Table
              label={title}
              columns={columns()}
              rows={rows}
              keyOf={(site) => site.id}
              pageSize={10}
            />
          )
        }
      </Loaded>
    </Card>
  );
}

const columns = (): Column<Site>[] => [
  { title: t("Site", "店舗"), cell: (site) => site.name },
  {
    title: t("Position", "位置"),
    cell: (site) => (
      <>
        {positionText(site)}
        <small>{floorName(site.floor)}</small>
      </>
    ),
  },
  { title: t("Registered", "登録日時"), cell: (site) => dateTime(site.created_at) },
  { title: t("State", "状態"), cell: (site) => <ReviewTag state={site.review_state} /> },
  {
    title: t("Decision", "操作"),
    cell: ({ id, name, review_state }) => (
      <div class="row decisions">
        <ActionButton
          label={t("Verify", "確認済みにする")}
          about={name}
          act={() => reviewSite(id, "verified")}
        />
        {review_state === "unverified" && (
          <ActionButton
            label={t("Always exclude", "常に除外")}
            about={name}
            act={() => reviewSite(id, "excluded")}
          />
        )}
      </div>
    ),
  },
];
