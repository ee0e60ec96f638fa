import { API, api, body } from "../../api/client";
import { useAction } from "../../api/useAction";
import { useQuery } from "../../api/useQuery";
import { sentence } from "../../i18n/codes";
import { fixed } from "../../i18n/format";
import { t } from "../../i18n/language";
import { Loaded } from "../../ui/Loaded";
import { Explanation, Failure, Notice } from "../../ui/Notice";
import { Progress } from "../../ui/Progress";
import { isWaiting, ofCamera } from "../cameras";

const WHILE_WAITING_MS = 1000;

export function SourceTest({ cameraId }: { cameraId: string }) {
  const start = useAction(() =>
    body(api.POST("/cameras/{camera_id}/source/tests", ofCamera(cameraId))),
  );
  return (
    <>
      <button type="button" aria-busy={start.busy} onClick={start.run}>
        {t("Test the connection", "接続をテストする")}
      </button>
      <Failure problem={start.problem} />
      {start.result && <Findings cameraId={cameraId} testId={start.result.id} />}
    </>
  );
}

function Findings({ cameraId, testId }: { cameraId: string; testId: string }) {
  const path = { camera_id: cameraId, test_id: testId };
  const test = useQuery(
    `test ${testId}`,
    () => body(api.GET("/cameras/{camera_id}/source/tests/{test_id}", { params: { path } })),
    { everyMs: (found) => (isWaiting(found) ? WHILE_WAITING_MS : undefined) },
  );
  return (
    <Loaded query={test}>
      {({ state, findings, error, error_code }) => {
        if (isWaiting({ state })) return <Progress label={t("Connecting…", "接続しています…")} />;
        if (!findings) {
          return (
            <Notice tone="bad">
              <Explanation of={{ code: error_code ?? "", message: error ?? "" }} />
            </Notice>
          );
        }
        return (
          <>
            <Notice tone="good">
              {t("Connected: ", "接続できました：")}
              {findings.width_px}×{findings.height_px}, {fixed(findings.frame_hz, 1)} fps
            </Notice>
            {findings.advice.map((flag) => (
              <p key={flag.code}>{sentence(flag)}</p>
            ))}
            <div class="still">
              <img
                src={`${API}/cameras/${cameraId}/source/tests/${testId}/still`}
                alt={t("What the camera sees", "カメラの映像")}
              />
            </div>
          </>
        );
      }}
    </Loaded>
  );
}
