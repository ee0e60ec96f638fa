import type { Schemas } from "../api/client";
import { Problem } from "../api/problem";
import { parsePosition } from "../geography";
import { floorName } from "../i18n/format";
import { t } from "../i18n/language";
import { Check, Field, Select } from "../ui/Field";
import type { Entries } from "../ui/Form";
import { Optional } from "../ui/Page";
import { PlacePicker } from "./PlacePicker";

export type SiteFacts = Schemas["NewSite"];

const [LOWEST_FLOOR, HIGHEST_FLOOR] = [-10, 100];
const FLOORS = Array.from(
  { length: HIGHEST_FLOOR - LOWEST_FLOOR + 1 },
  (_, index) => LOWEST_FLOOR + index,
).filter((floor) => floor !== 0);

export function SiteFields({ site }: { site?: SiteFacts }) {
  return (
    <>
      <PlacePicker initial={site} />
      <Select
        label={t("Which floor is the camera on?", "カメラがあるのは何階ですか")}
        name="floor"
        initial={site?.floor ?? 1}
      >
        {FLOORS.map((floor) => (
          <option key={floor} value={floor}>
            {floorName(floor)}
          </option>
        ))}
      </Select>
      <Optional title={t("Name and building (optional)", "店名・建物について（任意）")}>
        <Field
          label={t("Shop's name", "店名")}
          name="name"
          maxLength={200}
          defaultValue={site?.name}
        />
        <Field
          label={t("Storeys in the building", "建物の階数")}
          name="storeys"
          type="number"
          min={1}
          max={HIGHEST_FLOOR}
          defaultValue={site?.storeys ?? ""}
        />
        <Check
          label={t(
            "Show the name and exact position on the public map",
            "店名と正確な位置を地図で公開する",
          )}
          name="public"
          checked={site?.public}
        />
      </Optional>
    </>
  );
}

export function siteFrom(entries: Entries): SiteFacts {
  const position = parsePosition(entries.text("position"));
  if (!position) {
    throw new Problem(
      "place_not_chosen",
      "Show where the shop is: tap the map, or type its latitude and longitude as 34.70, 135.50.",
    );
  }
  return {
    ...position,
    name: entries.text("name").trim() || t("My shop", "わたしのお店"),
    floor: entries.number("floor") ?? 1,
    storeys: entries.number("storeys"),
    public: entries.checked("public"),
  };
}
