import { go } from "../address";
import { api, body } from "../api/client";
import { useQuery } from "../api/useQuery";
import { positionText } from "../geography";
import { t } from "../i18n/language";
import { DeleteButton } from "../ui/ActionButton";
import { type Entries, Form } from "../ui/Form";
import { Loaded } from "../ui/Loaded";
import { Page } from "../ui/Page";
import { ofSite, type Site } from "./cameras";
import { SiteFields, siteFrom } from "./SiteFields";

export function SitePage({ id }: { id: string }) {
  const site = useQuery(`site ${id}`, () => body(api.GET("/sites/{site_id}", ofSite(id))));
  return (
    <Page title={t("Change the shop", "お店の情報を変更")} narrow>
      <Loaded query={site}>
        {(found) => (
          <>
            <div class="card">
              <Form submit={t("Save", "保存する")} onSubmit={(entries) => save(found, entries)}>
                <SiteFields site={found} />
              </Form>
            </div>
            <div class="row">
              <DeleteButton
                label={t("Delete this shop", "このお店を削除")}
                warning={t(
                  "Its cameras, footage and results are deleted with it.",
                  "このお店のカメラ、映像、測定結果もすべて削除されます。",
                )}
                act={() =>
                  body(api.DELETE("/sites/{site_id}", ofSite(id))).then(() => go("/cameras"))
                }
              />
            </div>
          </>
        )}
      </Loaded>
    </Page>
  );
}

async function save(site: Site, entries: Entries) {
  const facts = siteFrom(entries);
  // The form rounds the position, and a shop that seems to move must be verified again.
  const unmoved = positionText(facts) === positionText(site) && { lat: site.lat, lon: site.lon };
  await body(api.PATCH("/sites/{site_id}", { ...ofSite(site.id), body: { ...facts, ...unmoved } }));
  go("/cameras");
}
