import { MadeAccount } from "../account/MadeAccount";
import { link } from "../address";
import { useQuery } from "../api/useQuery";
import { floorName } from "../i18n/format";
import { t } from "../i18n/language";
import { Empty, Loaded } from "../ui/Loaded";
import { Card, Page } from "../ui/Page";
import { useMore } from "../ui/Table";
import { camerasAt, mySites, type Site } from "./cameras";
import { ReviewTag } from "./ReviewTag";

const SITES_AT_FIRST = 10;

export function CamerasPage() {
  const sites = useQuery("my sites", mySites);
  return (
    <Page title={t("My cameras", "マイカメラ")} narrow>
      <Loaded query={sites}>{(found) => <CameraList sites={found} />}</Loaded>
      <MadeAccount />
    </Page>
  );
}

export function CameraList({ sites }: { sites: Site[] }) {
  const [shown, more] = useMore(sites, SITES_AT_FIRST);
  return (
    <>
      {sites.length === 0 && (
        <Empty>{t("You have no cameras yet.", "カメラはまだ登録されていません。")}</Empty>
      )}
      {shown.map((site) => (
        <Shop key={site.id} site={site} />
      ))}
      {more}
      <a class="button" href={link("/send", { site: "new" })}>
        {t("Add a shop", "お店を追加する")}
      </a>
    </>
  );
}

function Shop({ site }: { site: Site }) {
  const cameras = useQuery(`cameras at ${site.id}`, () => camerasAt(site));
  return (
    <Card title={site.name} actions={<ReviewTag state={site.review_state} />}>
      <Loaded query={cameras}>
        {(found) => (
          <ul class="rows">
            {found.map((camera) => (
              <li key={camera.id} class="row spread">
                <span>
                  <strong>{camera.name}</strong> <small>{floorName(site.floor)}</small>
                </span>
                <span class="row">
                  <a href={link(`/cameras/${camera.id}`)}>
                    {t("History and settings", "履歴・設定")}
                  </a>
                  <a class="button primary" href={link("/send", { camera: camera.id })}>
                    {t("Send a clip", "映像を送る")}
                  </a>
                </span>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      <p class="row">
        <a href={link(`/sites/${site.id}`)}>{t("Change the shop", "お店の情報を変更")}</a>
        <a href={link("/send", { site: site.id })}>{t("Add a camera", "カメラを追加")}</a>
      </p>
    </Card>
  );
}
