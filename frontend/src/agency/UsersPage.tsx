import { useState } from "preact/hooks";
import { passwordHint, roleNames, SHORTEST_PASSWORD } from "../account/roles";
import { type User, user } from "../account/session";
import { api, body, everyItem } from "../api/client";
import { useQuery } from "../api/useQuery";
import { dateTime } from "../i18n/format";
import { t } from "../i18n/language";
import { ActionButton, DeleteButton } from "../ui/ActionButton";
import { Field, Select } from "../ui/Field";
import { type Entries, Form } from "../ui/Form";
import { Loaded } from "../ui/Loaded";
import { Card, Page } from "../ui/Page";
import { type Column, Table } from "../ui/Table";

type Role = User["role"];

export function UsersPage() {
  const users = useQuery("users", () =>
    everyItem((query) => api.GET("/users", { params: { query } })),
  );
  const [sought, setSought] = useState("");
  const title = t("Accounts", "アカウント一覧");
  return (
    <Page title={t("Users", "利用者")}>
      <NewUser />
      <Card title={title}>
        <div class="inline-field">
          <Field
            label={t("Find", "検索")}
            type="search"
            value={sought}
            onInput={(typed) => setSought(typed.currentTarget.value)}
          />
        </div>
        <Loaded query={users}>
          {(found) => (
            <Table
              label={title}
              columns={columns()}
              rows={found.filter(({ username }) => username.includes(sought.trim().toLowerCase()))}
              keyOf={({ id }) => id}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}

function NewUser() {
  function create(entries: Entries) {
    const [username, password] = [entries.text("username"), entries.text("password")];
    return body(
      api.POST("/users", { body: { username, password, role: entries.text("role") as Role } }),
    );
  }
  return (
    <Card title={t("Add an account", "アカウントを追加する")}>
      <Form
        submit={t("Add", "追加する")}
        onSubmit={create}
        success={({ username }) => t(`Added ${username}.`, `${username} を追加しました。`)}
      >
        <div class="fields">
          <Field label={t("Username", "ユーザー名")} name="username" autocomplete="off" required />
          <Field
            label={t("Password", "パスワード")}
            hint={passwordHint()}
            name="password"
            type="password"
            autocomplete="new-password"
            minLength={SHORTEST_PASSWORD}
            required
          />
          <Select label={t("Role", "権限")} name="role">
            {Object.entries(roleNames()).map(([role, name]) => (
              <option key={role} value={role}>
                {name}
              </option>
            ))}
          </Select>
        </div>
      </Form>
    </Card>
  );
}

const columns = (): Column<User>[] => [
  { title: t("Username", "ユーザー名"), cell: ({ username }) => username },
  { title: t("Role", "権限"), cell: ({ role }) => <span class="tag">{roleNames()[role]}</span> },
  { title: t("Registered", "登録日時"), cell: ({ created_at }) => dateTime(created_at) },
  {
    title: t("Change", "操作"),
    cell: (row) => row.id !== user.value?.id && <Changes account={row} />,
  },
];

function Changes({ account }: { account: User }) {
  const path = { params: { path: { user_id: account.id } } };
  const others = (Object.keys(roleNames()) as Role[]).filter((role) => role !== account.role);
  return (
    <div class="row">
      {others.map((role) => (
        <ActionButton
          key={role}
          label={t(`Make ${roleNames()[role].toLowerCase()}`, `${roleNames()[role]}に変更`)}
          about={account.username}
          act={() => body(api.PATCH("/users/{user_id}", { ...path, body: { role } }))}
        />
      ))}
      <DeleteButton
        label={t("Delete", "削除")}
        warning={t(
          `${account.username} is deleted, with their sites, footage and results.`,
          `${account.username} のアカウントと、その店舗・映像・測定結果をすべて削除します。`,
        )}
        act={() => body(api.DELETE("/users/{user_id}", path))}
      />
    </div>
  );
}
