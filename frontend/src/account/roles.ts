import { t } from "../i18n/language";
import type { User } from "./session";

export const roleNames = (): Record<User["role"], string> => ({
  operator: t("Shop operator", "店舗"),
  agency: t("Agency", "防災機関"),
  admin: t("Administrator", "管理者"),
});

export const SHORTEST_PASSWORD = 10;

export const passwordHint = () =>
  t(`At least ${SHORTEST_PASSWORD} characters.`, `${SHORTEST_PASSWORD}文字以上`);
