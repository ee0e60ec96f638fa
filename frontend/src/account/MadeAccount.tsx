import { t } from "../i18n/language";
import { Card } from "../ui/Page";
import { madeAccount, user } from "./session";

export function MadeAccount() {
  const made = madeAccount.value;
  if (!made || made.username !== user.value?.username) return null;
  return (
    <Card title={t("Keep your sign-in details", "ログイン情報を控えてください")}>
      <p>
        {t(
          "We made you an account. Write these down or take a screenshot: you need them to come back on another device.",
          "アカウントを作成しました。別の端末から結果を見るときに必要です。メモするか、スクリーンショットを撮ってください。",
        )}
      </p>
      <dl class="secrets">
        <dt>{t("Username", "ユーザー名")}</dt>
        <dd>
          <code>{made.username}</code>
        </dd>
        <dt>{t("Password", "パスワード")}</dt>
        <dd>
          <code>{made.password}</code>
        </dd>
      </dl>
      <div class="row">
        <button
          type="button"
          onClick={() => {
            madeAccount.value = null;
          }}
        >
          {t("I have kept them", "控えました")}
        </button>
      </div>
    </Card>
  );
}
