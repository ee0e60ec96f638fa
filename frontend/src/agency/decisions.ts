/** What an agency can decide about an observation. */

import { api, body } from "../api/client";
import type { Earthquake } from "../events/earthquake";
import { ofSite, type Site } from "../operator/cameras";

const ROUTE = "/events/{event_id}/review/{observation_id}";

const about = (event: Earthquake, id: string) => ({
  params: { path: { event_id: event.id, observation_id: id } },
});

export const exclude = (event: Earthquake, id: string) =>
  body(api.PUT(ROUTE, { ...about(event, id), body: { decision: "exclude" } }));

export const restore = (event: Earthquake, id: string) =>
  body(api.PUT(ROUTE, { ...about(event, id), body: { decision: "restore" } }));

export const withdraw = (event: Earthquake, id: string) =>
  body(api.DELETE(ROUTE, about(event, id)));

/** Unlike the others, this holds for every earthquake. */
export const reviewSite = (id: string, review_state: Site["review_state"]) =>
  body(api.PUT("/sites/{site_id}/review", { ...ofSite(id), body: { review_state } }));
