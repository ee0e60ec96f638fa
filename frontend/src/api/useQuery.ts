import { signal } from "@preact/signals";
import { useEffect, useRef, useState } from "preact/hooks";
import { poller } from "./poller";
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
  /** The least time from this answer to the next request. */
  restMs?: (data: T) => number;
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

  const asking = useRef<ReturnType<typeof poller>>(null);
  // Before the next effect, so that a new key's first request is not prompted into a second.
  useEffect(() => asking.current?.prompt(), [options.renewOn, revision.value]);

  useEffect(() => {
    let wanted = true;
    const started = poller(async () => {
      await untilVisible();
      const {
        load,
        options: { everyMs, restMs },
      } = latest.current;
      try {
        const data = await load();
        if (wanted)
          setState((old) => (old.key === key && isStill(old, data) ? old : { key, data }));
        return {
          againMs: typeof everyMs === "function" ? everyMs(data) : everyMs,
          restMs: restMs?.(data),
        };
      } catch (error) {
        const problem = Problem.from(error);
        if (wanted)
          setState((old) => ({ ...(old.key === key && problem.passing && old), key, problem }));
        return { againMs: problem.passing ? RETRY_MS : undefined };
      }
    });
    asking.current = started;
    return () => {
      wanted = false;
      asking.current = null;
      started.stop();
    };
  }, [key]);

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

async function untilVisible(): Promise<void> {
  if (!document.hidden) return;
  await new Promise((shown) =>
    document.addEventListener("visibilitychange", shown, { once: true }),
  );
}
