import type { Earthquake } from "../../events/earthquake";
import { type MapVersion, type Municipality, useMunicipalities } from "../../events/maps";
import { t } from "../../i18n/language";
import { ClassBadge } from "../../shaking/ClassBadge";
import { intensityRange, intensityText } from "../../shaking/intensity";
import { Empty, Loaded } from "../../ui/Loaded";
import { useMore } from "../../ui/Table";

const AREAS_AT_FIRST = 20;

type Visit = (area: Municipality) => void;

export function Ranking({
  event,
  map,
  onVisit,
}: {
  event: Earthquake;
  map: MapVersion;
  onVisit: Visit;
}) {
  const areas = useMunicipalities(event, map);
  return <Loaded query={areas}>{(found) => <Areas areas={found} onVisit={onVisit} />}</Loaded>;
}

function Areas({ areas, onVisit }: { areas: Municipality[]; onVisit: Visit }) {
  const [shown, more] = useMore(areas, AREAS_AT_FIRST);
  if (areas.length === 0) return <NoAreas />;
  return (
    <>
      <p class="caption">
        {t(
          "The strongest 250 m cell in each, with its range",
          "各市区町村で最も強い250mメッシュの計測震度と、その幅",
        )}
      </p>
      <ol class="entries">
        {shown.map((area) => (
          <li key={area.code}>
            <button type="button" onClick={() => onVisit(area)}>
              <ClassBadge intensity={area.max_intensity} />
              <span class="name">
                {area.name} <small>{area.prefecture}</small>
              </span>
              <span>
                <strong>{intensityText(area.max_intensity)}</strong>{" "}
                <small>({intensityRange(area.max_intensity, area.intensity_sigma)})</small>
              </span>
            </button>
          </li>
        ))}
      </ol>
      {more}
    </>
  );
}

export function NoAreas() {
  return (
    <Empty>
      {t(
        "No municipal boundaries have been imported for this area.",
        "この地域の市区町村の境界データは登録されていません。",
      )}
    </Empty>
  );
}
