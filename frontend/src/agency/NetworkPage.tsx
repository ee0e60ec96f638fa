import { api, body, everyItem, type Schemas } from "../api/client";
import { Problem } from "../api/problem";
import { useQuery } from "../api/useQuery";
import { sentence } from "../i18n/codes";
import { count, dateTime, duration, fixed, NO_VALUE } from "../i18n/format";
import { t } from "../i18n/language";
import { Figure, Figures } from "../ui/Figures";
import { Empty, Loaded } from "../ui/Loaded";
import { Failure } from "../ui/Notice";
import { Card, Page } from "../ui/Page";
import { type Column, Table } from "../ui/Table";

type Health = Schemas["CameraHealthOut"];

const QUEUE_EVERY_MS = 3000;
const CAMERAS_EVERY_MS = 15_000;

/** The worst first. */
const states = (): Record<Health["state"], [tone: string, name: string]> => ({
  offline: ["bad", t("Offline", "応答なし")],
  failing: ["bad", t("Failing", "異常")],
  connecting: ["warning", t("Connecting", "接続中")],
  streaming: ["good", t("Streaming", "正常")],
});

export function NetworkPage() {
  return (
    <Page title={t("Network", "稼働状況")}>
      <Queue />
      <Cameras />
    </Page>
  );
}

function Queue() {
  const queue = useQuery("queue", () => body(api.GET("/queue")), { everyMs: QUEUE_EVERY_MS });
  const fault = useQuery("health", () => body(api.GET("/health")).then(() => null, Problem.from), {
    everyMs: QUEUE_EVERY_MS,
  }).data;
  const working = fault === null && <span class="tag good">{t("Working", "稼働中")}</span>;
  return (
    <Card title={t("Analysis queue", "解析の待ち行列")} actions={working}>
      {fault && !queue.problem && <Failure problem={fault} />}
      <Loaded query={queue}>
        {({ queued, running, oldest_wait_s }) => (
          <Figures>
            <Figure label={t("Clips waiting", "解析待ち")}>{count(queued)}</Figure>
            <Figure label={t("Being analysed", "解析中")}>{count(running)}</Figure>
            <Figure label={t("Longest wait", "最長の待ち時間")}>
              {queued ? duration(oldest_wait_s) : NO_VALUE}
            </Figure>
          </Figures>
        )}
      </Loaded>
    </Card>
  );
}

function Cameras() {
  const cameras = useQuery(
    "camera health",
    () => everyItem((query) => api.GET("/camera-health", { params: { query } })),
    { everyMs: CAMERAS_EVERY_MS },
  );
  const title = t("Live cameras", "常時接続のカメラ");
  return (
    <Card title={title}>
      <Loaded query={cameras}>
        {(found) => {
          if (found.length === 0) {
            return (
              <Empty>
                {t(
                  "No camera is connected live or through an agent.",
                  "常時接続またはエージェント経由のカメラはありません。",
                )}
              </Empty>
            );
          }
          const groups = Object.entries(states()).map(([state, [, name]]) => ({
            name,
            members: found.filter((camera) => camera.state === state),
          }));
          return (
            <>
              <Figures>
                {groups.map(({ name, members }) => (
                  <Figure key={name} label={name}>
                    {count(members.length)}
                  </Figure>
                ))}
              </Figures>
              <Table
                label={title}
                columns={columns()}
                rows={groups.flatMap(({ members }) => members)}
                keyOf={(row) => row.camera_id}
              />
            </>
          );
        }}
      </Loaded>
    </Card>
  );
}

const columns = (): Column<Health>[] => [
  { title: t("Camera", "カメラ"), cell: (row) => `${row.site_name} / ${row.camera_name}` },
  {
    title: t("State", "状態"),
    cell: ({ state, problem }) => (
      <>
        <span class={`tag ${states()[state][0]}`}>{states()[state][1]}</span>
        {problem && <small>{sentence(problem)}</small>}
      </>
    ),
  },
  {
    title: t("Last picture", "最終受信"),
    cell: (row) => (row.last_seen_at ? dateTime(row.last_seen_at) : NO_VALUE),
  },
  { title: t("Frames a second", "コマ/秒"), cell: (row) => fixed(row.frame_hz, 1), numeric: true },
  {
    title: t("Clock ahead (s)", "時計のずれ（秒）"),
    cell: (row) => fixed(row.clock_offset_s, 1),
    numeric: true,
  },
];
