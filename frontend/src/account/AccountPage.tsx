import { go } from "../address";
import { api, body } from "../api/client";
import { t } from "../i18n/language";
import { ActionButton, DeleteButton } from "../ui/ActionButton";
import { Field } from "../ui/Field";
import { type Entries, Form } from "../ui/Form";
import { Card, Page } from "../ui/Page";
import { MadeAccount } from "./MadeAccount";
import { passwordHint, roleNames, SHORTEST_PASSWORD } from "./roles";
import { forgetSession, madeAccount, signOut, user } from "./session";

export function AccountPage() {
  const me = user.value;
  return (
    <Page title={t("Account", "アカウント")} narrow>
      <div class="card row spread">
        <p>
          <strong>{me?.username}</strong> <span class="tag">{me && roleNames()[me.role]}</span>
        </p>
        <ActionButton
          label={t("Sign out", "ログアウト")}
          act={() => signOut().then(() => go("/"))}
        />
      </div>
      <MadeAccount />
      <Card title={t("Password", "パスワードの変更")}>
        <Form
          submit={t("Change the password", "変更する")}
          onSubmit={changePassword}
          success={() => t("Your password is changed.", "パスワードを変更しました。")}
        >
          <Field
            label={t("Current password", "現在のパスワード")}
            name="current"
            type="password"
            autocomplete="current-password"
            required
          />
          <Field
            label={t("New password", "新しいパスワード")}
            hint={passwordHint()}
            name="new"
            type="password"
            autocomplete="new-password"
            minLength={SHORTEST_PASSWORD}
            required
          />
        </Form>
      </Card>
      <div class="row">
        <DeleteButton
          label={t("Delete my account", "アカウントを削除")}
          warning={t(
            "Your shops, cameras, footage and results are deleted with it. This cannot be undone.",
            "登録した店舗、カメラ、映像、測定結果もすべて削除されます。元に戻すことはできません。",
          )}
          act={deleteAccount}
        />
      </div>
    </Page>
  );
}

async function changePassword(entries: Entries) {
  const change = { current_password: entries.text("current"), new_password: entries.text("new") };
  await body(api.PUT("/me/password", { body: change }));
  madeAccount.value = null;
}

async function deleteAccount() {
  await body(api.DELETE("/me"));
  go("/");
  forgetSession();
}
