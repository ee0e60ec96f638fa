import type { VNode } from "preact";
import { AccountPage } from "./account/AccountPage";
import { SignInPage } from "./account/SignInPage";
import { oversees, user } from "./account/session";
import { address, link } from "./address";
import { ComparisonPage } from "./agency/ComparisonPage";
import { DataPage } from "./agency/DataPage";
import { NetworkPage } from "./agency/NetworkPage";
import { ReportPage } from "./agency/ReportPage";
import { ReviewPage } from "./agency/ReviewPage";
import { UsersPage } from "./agency/UsersPage";
import { t } from "./i18n/language";
import { MapPage } from "./map/MapPage";
import { CameraPage } from "./operator/CameraPage";
import { CamerasPage } from "./operator/CamerasPage";
import { ClipPage } from "./operator/ClipPage";
import { ProfilePage } from "./operator/profile/ProfilePage";
import { SitePage } from "./operator/SitePage";
import { SendPage } from "./operator/send/SendPage";
import { Page } from "./ui/Page";

const AUDIENCES = {
  anyone: () => true,
  member: () => user.value !== null,
  agency: oversees,
  admin: () => user.value?.role === "admin",
};

// The service enforces access. The audience here only spares a visitor a page of refusals.
const ROUTES: Record<string, [keyof typeof AUDIENCES, (id: string) => VNode]> = {
  "/": ["anyone", () => <MapPage />],
  "/comparison": ["anyone", () => <ComparisonPage />],
  "/report": ["anyone", () => <ReportPage />],
  "/sign-in": ["anyone", () => <SignInPage />],
  "/send": ["anyone", () => <SendPage />],
  "/account": ["member", () => <AccountPage />],
  "/sites/:id": ["member", (id) => <SitePage id={id} />],
  "/cameras": ["member", () => <CamerasPage />],
  "/cameras/:id": ["member", (id) => <CameraPage id={id} />],
  "/clips/:id": ["member", (id) => <ClipPage id={id} />],
  "/clips/:id/profile": ["member", (id) => <ProfilePage clipId={id} />],
  "/review": ["agency", () => <ReviewPage />],
  "/data": ["agency", () => <DataPage />],
  "/network": ["agency", () => <NetworkPage />],
  "/users": ["admin", () => <UsersPage />],
};

const ID = /[0-9a-f-]{36}/;

export function CurrentPage() {
  const path = address.value.pathname;
  const route = ROUTES[path.replace(ID, ":id")];
  if (!route) return <DeadEnd title={t("There is no such page", "ページが見つかりません")} />;
  const [audience, page] = route;
  if (AUDIENCES[audience]()) return page(path.match(ID)?.[0] ?? "");
  if (!user.value) return <SignInPage />;
  return (
    <DeadEnd title={t("Your account may not open this page", "このページを開く権限がありません")} />
  );
}

function DeadEnd({ title }: { title: string }) {
  return (
    <Page title={title} narrow>
      <p>
        <a href={link("/")}>{t("Go to the map", "震度マップへ戻る")}</a>
      </p>
    </Page>
  );
}
