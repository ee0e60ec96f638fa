import type { ComponentChildren } from "preact";
import type { Schemas } from "../../api/client";
import { count } from "../../i18n/format";
import { t } from "../../i18n/language";
import { Field } from "../../ui/Field";
import { type Entries, Form } from "../../ui/Form";
import { Explanation, Notice } from "../../ui/Notice";
import { Card } from "../../ui/Page";
import { useMore } from "../../ui/Table";

type FileProblem = Schemas["FileProblem"];

export type Outcome = { summary: string; problems?: FileProblem[] };

type Props = {
  title: string;
  hint: string;
  multiple?: boolean;
  send: (files: File[]) => Promise<Outcome>;
  /** The button that undoes every such import. */
  undo?: ComponentChildren;
};

const PROBLEMS_AT_FIRST = 5;

export function ImportForm({ title, hint, multiple, send, undo }: Props) {
  return (
    <Card title={title}>
      <Form
        submit={t("Import", "取り込む")}
        onSubmit={(entries: Entries) => send(entries.files("file"))}
        success={(outcome) => <Report {...outcome} />}
        beside={undo}
      >
        <Field
          label={t("File", "ファイル")}
          hint={hint}
          name="file"
          type="file"
          multiple={multiple}
          required
        />
      </Form>
    </Card>
  );
}

function Report({ summary, problems = [] }: Outcome) {
  const [shown, more] = useMore(problems, PROBLEMS_AT_FIRST);
  return (
    <div class="stack">
      <p>{summary}</p>
      {shown.map((problem) => (
        <Notice key={problem.name + problem.message} tone="warning">
          <strong>{problem.name}</strong>
          <Explanation of={problem} />
        </Notice>
      ))}
      {more}
    </div>
  );
}

export const imported = (total: number) =>
  t(`Imported: ${count(total)}.`, `${count(total)}件を取り込みました。`);

export const changes = (added: number, updated: number, unchanged: number) =>
  t(
    `Added ${count(added)}, updated ${count(updated)}, unchanged ${count(unchanged)}.`,
    `追加 ${count(added)}件、更新 ${count(updated)}件、変更なし ${count(unchanged)}件。`,
  );
