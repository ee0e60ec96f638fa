import { address, go, link } from "../address";
import { t } from "../i18n/language";
import { Field } from "../ui/Field";
import { type Entries, Form } from "../ui/Form";
import { Notice } from "../ui/Notice";
import { Page } from "../ui/Page";
import { oversees, signIn, useConfig } from "./session";

/** It also stands in for any page that needs an account, which then appears at the same address. */
export function SignInPage() {
  const config = useConfig();
  async function submit(entries: Entries) {
    const askedFor = address.value.pathname;
    await signIn({ username: entries.text("username"), password: entries.text("password") });
    if (askedFor === "/sign-in") go(oversees() ? "/" : "/cameras");
  }
  return (
    <Page title={t("Sign in", "ログイン")} narrow>
      <div class="card">
        <Form submit={t("Sign in", "ログイン")} onSubmit={submit}>
          <Field
            label={t("Username", "ユーザー名")}
            name="username"
            autocomplete="username"
            autocapitalize="none"
            required
          />
          <Field
            label={t("Password", "パスワード")}
            name="password"
            type="password"
            autocomplete="current-password"
            required
          />
        </Form>
      </div>
      <Notice>
        {config.allow_signup ? (
          <a href={link("/send")}>
            {t(
              "First time here? Just send a clip, and an account is made for you.",
              "はじめての方はこちら。映像を送ると、アカウントが自動で作られます。",
            )}
          </a>
        ) : (
          t(
            "To get an account, ask the agency that runs this service.",
            "アカウントをお持ちでない方は、このサービスの運営機関にお問い合わせください。",
          )
        )}
      </Notice>
    </Page>
  );
}
