/** The API, typed from its OpenAPI schema: `npm run check` fails when the two drift apart. */

import createClient from "openapi-fetch";
import type { Readable } from "openapi-typescript-helpers";
import { Problem } from "./problem";
import type { components, paths } from "./schema";

/** Each as the client hands it over, which makes plain arrays of tuples. */
export type Schemas = {
  [Name in keyof components["schemas"]]: Readable<components["schemas"][Name]>;
};

type Routes = {
  [Path in keyof paths as Path extends `/api/v1${infer Rest}` ? Rest : never]: paths[Path];
};

export const API = "/api/v1";
// The session's cookie counts only beside this header, which another site cannot send.
export const HEADERS = { "X-Requested-With": "shindocam" };

export const api = createClient<Routes, "application/json">({ baseUrl: API, headers: HEADERS });

// A connection can die without a word. Imports and uploads may rightly take longer than this.
const READ_PATIENCE_MS = 60_000;

api.use({
  onRequest: ({ request }) =>
    request.method === "GET"
      ? new Request(request, { signal: AbortSignal.timeout(READ_PATIENCE_MS) })
      : undefined,
});

type Answer<T> = { data?: T; error?: unknown; response: Response };

/** The answer's body. Anything else is thrown as a Problem. */
export async function body<T>(request: Promise<Answer<T>>): Promise<T> {
  const { data, error, response } = await request.catch(() => {
    throw Problem.offline();
  });
  if (!response.ok) throw Problem.fromAnswer(response.status, error);
  return data as T;
}

type Page<Item> = { items: Item[]; next_cursor: string | null };

export async function everyItem<Item>(
  page: (query: { limit: number; cursor?: string }) => Promise<Answer<Page<Item>>>,
): Promise<Item[]> {
  const items: Item[] = [];
  let cursor: string | undefined;
  do {
    const found = await body(page({ limit: 1000, cursor }));
    items.push(...found.items);
    cursor = found.next_cursor ?? undefined;
  } while (cursor);
  return items;
}

/** Options that send files. The schema calls a file a string, so the body is only a stand-in. */
export function multipart(files: Record<string, File[]>) {
  const form = new FormData();
  for (const [name, chosen] of Object.entries(files)) {
    for (const file of chosen) form.append(name, file);
  }
  return { body: {} as never, bodySerializer: () => form };
}
