import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { count } from "../i18n/format";
import { t } from "../i18n/language";

export type Column<Row> = {
  title: string;
  cell: (row: Row) => ComponentChildren;
  numeric?: boolean;
};

type Props<Row> = {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  keyOf: (row: Row) => string;
  pageSize?: number;
};

/** On a phone each row becomes a small card. */
export function Table<Row>({ label, columns, rows, keyOf, pageSize = 25 }: Props<Row>) {
  const [shown, more] = useMore(rows, pageSize);
  return (
    <>
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map(({ title, numeric }) => (
              <th key={title} scope="col" class={numeric ? "numeric" : undefined}>
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((row) => (
            <tr key={keyOf(row)}>
              {columns.map(({ title, numeric, cell }) => (
                <td key={title} data-title={title} class={numeric ? "numeric" : undefined}>
                  <div>{cell(row)}</div>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </>
  );
}

/** The first rows of a long list, and the button that shows more of them. */
export function useMore<Row>(rows: Row[], pageSize: number): [Row[], ComponentChildren] {
  const [limit, setLimit] = useState(pageSize);
  const left = count(rows.length - limit);
  const button = rows.length > limit && (
    <button type="button" class="more" onClick={() => setLimit(limit * 3)}>
      {t(`Show more (${left} left)`, `さらに表示（残り${left}件）`)}
    </button>
  );
  return [rows.slice(0, limit), button];
}
