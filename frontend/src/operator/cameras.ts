import { api, body, everyItem, type Schemas } from "../api/client";

export type Site = Schemas["SiteOut"];
export type Camera = Schemas["CameraOut"];
export type Clip = Schemas["ClipOut"];
export type Measurement = Schemas["MeasurementOut"];
export type Profile = Schemas["Profile"];

export const ofSite = (id: string) => ({ params: { path: { site_id: id } } });
export const ofCamera = (id: string) => ({ params: { path: { camera_id: id } } });
export const ofClip = (id: string) => ({ params: { path: { clip_id: id } } });

export const isWaiting = ({ state }: Pick<Clip, "state">) =>
  state === "queued" || state === "running";

export const mySites = () =>
  everyItem((page) => api.GET("/sites", { params: { query: { ...page, mine: true } } }));

export const camerasAt = (site: Site) =>
  everyItem((query) =>
    api.GET("/sites/{site_id}/cameras", { params: { path: { site_id: site.id }, query } }),
  );

export async function cameraWithSite(id: string): Promise<{ camera: Camera; site: Site }> {
  const camera = await body(api.GET("/cameras/{camera_id}", ofCamera(id)));
  return { camera, site: await body(api.GET("/sites/{site_id}", ofSite(camera.site_id))) };
}
