/** What this browser remembers. One that blocks site data remembers only until the page closes. */

import { effect, type Signal, signal } from "@preact/signals";

export function remembered<T>(name: string, store: () => Storage): Signal<T | null> {
  const key = `shindocam.${name}`;
  const value = signal<T | null>(null);
  try {
    value.value = JSON.parse(store().getItem(key) ?? "null");
    effect(() => {
      if (value.value === null) store().removeItem(key);
      else store().setItem(key, JSON.stringify(value.value));
    });
  } catch {
    // The signal still works.
  }
  return value;
}
