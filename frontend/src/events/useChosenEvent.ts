import { parameter } from "../address";
import { api, body } from "../api/client";
import { type Query, useQuery } from "../api/useQuery";
import { type Earthquake, inEvent, useEarthquakes } from "./earthquake";

/** The event that the address names, or else the latest. `chosen.data` is null if there is none. */
export function useChosenEvent(): { chosen: Query<Earthquake | null>; events: Earthquake[] } {
  const id = parameter("event");
  const list = useEarthquakes();
  const events = list.data ?? [];
  const listed = id ? events.find((event) => event.id === id) : (events[0] ?? null);
  // An old, cancelled or merged event is not in the list.
  const missing = list.data && listed === undefined ? id : undefined;
  const unlisted = useQuery(`event ${missing}`, async () =>
    missing ? body(api.GET("/events/{event_id}", inEvent(missing))) : null,
  );
  return { chosen: missing ? unlisted : { ...list, data: list.data && listed }, events };
}
