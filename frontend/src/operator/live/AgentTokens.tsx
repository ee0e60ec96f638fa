import { api, body, everyItem } from "../../api/client";
import { useAction } from "../../api/useAction";
import { useQuery } from "../../api/useQuery";
import { dateTime } from "../../i18n/format";
import { t } from "../../i18n/language";
import { DeleteButton } from "../../ui/ActionButton";
import { Failure } from "../../ui/Notice";
import type { Camera } from "../cameras";

export function AgentTokens({ camera }: { camera: Camera }) {
  const tokens = useQuery("tokens", () =>
    everyItem((query) => api.GET("/tokens", { params: { query } })),
  );
  const issue = useAction(() =>
    body(
      api.POST("/tokens", { body: { name: camera.name, scope: "camera", camera_id: camera.id } }),
    ),
  );
  const revoke = (token_id: string) =>
    body(api.DELETE("/tokens/{token_id}", { params: { path: { token_id } } }));
  const own = tokens.data?.filter((token) => token.camera_id === camera.id) ?? [];
  return (
    <>
      <p>
        {t(
          "A small computer in the shop can run “shindocam agent”, which analyses the video there and sends only the numbers. It needs a token, which works for this camera alone.",
          "店内の小型コンピューターで「shindocam agent」を動かすと、映像をその場で解析し、数値だけを送信します。このカメラ専用のトークンが必要です。",
        )}
      </p>
      <ul class="rows">
        {own.map((token) => (
          <li key={token.id} class="row spread">
            {dateTime(token.created_at)}
            <DeleteButton
              label={t("Revoke the token", "トークンを無効にする")}
              warning={t(
                "An agent that uses it can no longer send.",
                "このトークンを使うエージェントは送信できなくなります。",
              )}
              act={() => revoke(token.id)}
            />
          </li>
        ))}
      </ul>
      {own.some((token) => token.id === issue.result?.id) && (
        <dl class="secrets">
          <dt>{t("Shown only once", "今回のみ表示")}</dt>
          <dd>
            <code>{issue.result?.token}</code>
          </dd>
        </dl>
      )}
      <Failure problem={issue.problem ?? tokens.problem} />
      <button type="button" aria-busy={issue.busy} onClick={issue.run}>
        {t("Make a token", "トークンを発行する")}
      </button>
    </>
  );
}
