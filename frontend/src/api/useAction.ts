import { useRef, useState } from "preact/hooks";
import { Problem } from "./problem";
import { refresh } from "./useQuery";

type State<Result> = { busy?: boolean; problem?: Problem; done?: boolean; result?: Result };

/** Something that changes the service. It runs once at a time, and then the page is refreshed. */
export function useAction<Given extends unknown[], Result>(
  act: (...given: Given) => Promise<Result>,
) {
  const [state, setState] = useState<State<Result>>({});
  const running = useRef(false);

  async function run(...given: Given): Promise<void> {
    if (running.current) return;
    running.current = true;
    setState({ busy: true });
    try {
      setState({ done: true, result: await act(...given) });
      refresh();
    } catch (error) {
      setState({ problem: Problem.from(error) });
    } finally {
      running.current = false;
    }
  }

  return { ...state, run };
}
