import { signal } from "@preact/signals";
import { useEffect, useRef, useState } from "preact/hooks";
import { Problem } from "./problem";

const RETRY_MS = 5000;

const revision = signal(0);

/** How many queries show an old answer because they cannot get a new one. */
export const staleQueries = signal(0);

/** Makes every query on the page ask again. */
export function refresh(): void {
  revision.value += 1;
}

/** While a refresh fails, `data` stays at the last answer and `problem` is set beside it. */
export type Query<T> = { data?: T; problem?: Problem };

type Options<T> = {
  /** When to ask again; undefined for never. */
  everyMs?: number | ((data: T) => number | undefined);
  /** A change here asks again, but keeps the old answer on the page meanwhile. */
  renewOn?: unknown;
};

/** Loads the thing that `key` names. */
export function useQuery<T>(
  key: string,
  load: () => Promise<T>,
  options: Options<T> = {},
): Query<T> {
  const [state, setState] = useState<Query<T> & { key?: string }>({});
  const latest = useRef({ load, options });
  latest.current = { load, options };

  useEffect(() => {
    let wanted = true;
    let timer: number | undefined;
    const later = (delayMs?: number) => {
      if (delayMs) timer = window.setTimeout(() => (document.hidden ? later(500) : ask()), delayMs);
    };
    async function ask() {
      try {
        const data = await latest.current.load();
        if (!wanted) return;
        setState((old) => (old.key === key && isStill(old, data) ? old : { key, data }));
        const { everyMs } = latest.current.options;
        later(typeof everyMs === "function" ? everyMs(data) : everyMs);
      } catch (error) {
        if (!wanted) return;
        const problem = Problem.from(error);
        setState((old) => ({ ...(old.key === key && problem.passing && old), key, problem }));
        later(problem.passing ? RETRY_MS : undefined);
      }
    }
    ask();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key, options.renewOn, revision.value]);

  const query = state.key === key ? state : {};
  const stale = query.problem !== undefined && query.data !== undefined;
  useEffect(() => {
    if (!stale) return;
    staleQueries.value += 1;
    return () => {
      staleQueries.value -= 1;
    };
  }, [stale]);
  return query;
}

/** An unchanged answer keeps its identity, so that the map is not handed its cameras again. */
function isStill<T>(old: Query<T>, data: T): boolean {
  return !old.problem && JSON.stringify(old.data) === JSON.stringify(data);
}
