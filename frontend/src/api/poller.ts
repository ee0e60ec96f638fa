export type Pace = {
  /** When to ask again unprompted; undefined for never. */
  againMs?: number;
  /** How long a prompt must wait, after an answer that was costly. */
  restMs?: number;
};

/**
 * Calls `ask` now, and again when prompted or due, but never twice at once. So an answer that is
 * slower than the prompts still arrives, and a service under load is not asked more.
 */
export function poller(ask: () => Promise<Pace>): { prompt: () => void; stop: () => void } {
  let [busy, prompted, stopped] = [false, false, false];
  let timer: ReturnType<typeof setTimeout> | undefined;

  async function run() {
    clearTimeout(timer);
    [busy, prompted] = [true, false];
    const { againMs, restMs } = await ask();
    if (restMs) await new Promise((rested) => setTimeout(rested, restMs));
    busy = false;
    if (stopped) return;
    if (prompted) run();
    else if (againMs) timer = setTimeout(run, againMs);
  }

  run();
  return {
    prompt() {
      if (busy) prompted = true;
      else run();
    },
    stop() {
      stopped = true;
      clearTimeout(timer);
    },
  };
}
