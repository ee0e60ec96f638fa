import { useState } from "preact/hooks";
import { amend } from "../../address";
import { API } from "../../api/client";
import type { operations } from "../../api/schema";
import { versionText } from "../../events/EventHeading";
import type { Earthquake } from "../../events/earthquake";
import type { MapVersion } from "../../events/maps";
import { t } from "../../i18n/language";
import { Select } from "../../ui/Field";
import { Notice } from "../../ui/Notice";

type Product = operations["get_product"]["parameters"]["path"]["name"];

const products = (): Record<Product, string> => ({
  "grid.csv": t("Every 250 m cell", "250mメッシュの値"),
  "intensity.tif": t("Intensity as GeoTIFF", "震度分布（GeoTIFF）"),
  "contours.geojson": t("The area of each class", "震度階級ごとの範囲"),
  "grid.xml": t("ShakeMap grid", "ShakeMap形式のグリッド"),
  "stationlist.json": t("Stations and cameras", "観測点・カメラの一覧"),
  "cameras_dat.xml": t("Cameras as ShakeMap input", "ShakeMap入力用のカメラの値"),
});

type Props = { event: Earthquake; map: MapVersion; versions: MapVersion[] };

export function Downloads({ event, map, versions }: Props) {
  const base = `${API}/events/${event.id}`;
  const files = [
    [
      "municipalities.csv",
      t("Table by municipality", "市区町村別の表"),
      `municipalities?format=csv&`,
    ],
    ...Object.entries(products()).map(([name, title]) => [name, title, `products/${name}?`]),
  ];
  return (
    <>
      <ul class="entries">
        {files.map(([name, title, path]) => (
          <li key={name}>
            <a href={`${base}/${path}version=${map.version}`} download>
              <span class="name">{title}</span>
              <small>{name}</small>
            </a>
          </li>
        ))}
      </ul>
      <div class="stack padded">
        <Select
          label={t("Version", "版")}
          value={map === versions[0] ? "" : map.version}
          onChange={(change) =>
            amend({ event: event.id, version: change.currentTarget.value || null })
          }
        >
          <option value="">{t("Always the newest", "常に最新版")}</option>
          {versions
            .slice(1)
            .filter((each) => each.bounds)
            .map((each) => (
              <option key={each.version} value={each.version}>
                {versionText(each)}
              </option>
            ))}
        </Select>
        <Share event={event} />
      </div>
    </>
  );
}

function Share({ event }: { event: Earthquake }) {
  const [copied, setCopied] = useState<boolean>();
  async function share() {
    // Without an event, the address follows whichever is the latest.
    amend({ event: event.id });
    try {
      await navigator.clipboard.writeText(location.href);
      setCopied(true);
    } catch {
      setCopied(false);
    }
  }
  return (
    <>
      <button type="button" onClick={share}>
        {t("Copy a link to this view", "この表示へのリンクをコピー")}
      </button>
      {copied && <Notice tone="good">{t("Copied.", "コピーしました。")}</Notice>}
      {copied === false && (
        <Notice>
          {t("Copy it from the address bar.", "アドレスバーからコピーしてください。")}
        </Notice>
      )}
    </>
  );
}
