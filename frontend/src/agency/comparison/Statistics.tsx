import type { Schemas } from "../../api/client";
import { count, fixed, NO_VALUE, percent, signed } from "../../i18n/format";
import { t } from "../../i18n/language";
import { type Column, Table } from "../../ui/Table";
import { availableEstimates, type Comparison, type EstimateName, estimateNames } from "./estimates";

type Row = Schemas["Agreement"] & { name: EstimateName };

export function Statistics({ comparison }: { comparison: Comparison }) {
  const rows = availableEstimates(comparison).map((name) => ({ ...comparison[name], name }) as Row);
  const figure = (title: string, cell: (row: Row) => string): Column<Row> => ({
    title,
    cell,
    numeric: true,
  });
  const columns: Column<Row>[] = [
    {
      title: t("Estimate", "推計の方法"),
      cell: (row) => <strong>{estimateNames()[row.name]}</strong>,
    },
    figure(t("Stations", "観測点数"), (row) => count(row.stations)),
    figure(t("Bias", "平均誤差"), (row) => signed(row.bias)),
    figure("RMSE", (row) => fixed(row.rmse, 2)),
    figure(t("Same class", "階級一致"), (row) => percent(row.same_class_share)),
    figure(t("Within one", "±1階級"), (row) => percent(row.within_one_class_share)),
    figure(t("In its range", "90%幅に収まる"), (row) => percent(row.within_90_percent_share)),
    figure(t("PGA ratio", "加速度比"), (row) =>
      row.pga_log10_bias === null ? NO_VALUE : `×${fixed(10 ** row.pga_log10_bias, 2)}`,
    ),
  ];
  return (
    <Table
      label={t("Statistics", "統計")}
      columns={columns}
      rows={rows}
      keyOf={(row) => row.name}
    />
  );
}
