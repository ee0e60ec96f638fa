/** The part of the address after `#`, which names the page and all that a shared link must keep. */

import { signal } from "@preact/signals";

type Query = Record<string, string | number | null | undefined>;

const read = () => new URL(location.hash.slice(1).replace(/^\/*/, "/"), location.origin);

export const address = signal(read());

addEventListener("hashchange", () => {
  address.value = read();
});

export function parameter(name: string): string | undefined {
  return address.value.searchParams.get(name) ?? undefined;
}

export function link(path: string, query: Query = {}): string {
  const given = Object.entries(query).flatMap(([name, value]) =>
    value == null ? [] : [[name, String(value)]],
  );
  const search = new URLSearchParams(given).toString().replaceAll("%2C", ",");
  return `#${path}${search && "?"}${search}`;
}

export function go(path: string, query?: Query): void {
  location.hash = link(path, query);
}

/** Changes some parameters of the present page, without a new entry in the history. */
export function amend(query: Query): void {
  const { pathname, searchParams } = read();
  history.replaceState(null, "", link(pathname, { ...Object.fromEntries(searchParams), ...query }));
  address.value = read();
}
