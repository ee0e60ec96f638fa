import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as settled } from "node:timers/promises";
import { type Pace, poller } from "./poller.ts";

function answeredByHand() {
  const asked: ((pace: Pace) => void)[] = [];
  return { asked, ...poller(() => new Promise((answer) => asked.push(answer))) };
}

test("prompts during a slow answer become one more request, after it", async () => {
  const { asked, prompt } = answeredByHand();
  prompt();
  prompt();
  assert.equal(asked.length, 1);
  asked[0]?.({});
  await settled();
  asked[1]?.({});
  await settled();
  assert.equal(asked.length, 2);
});

test("it rests after a costly answer, asks again when due, and stops", async ({ mock }) => {
  mock.timers.enable({ apis: ["setTimeout"] });
  const { asked, prompt, stop } = answeredByHand();
  async function countAfter(ms: number) {
    await settled();
    mock.timers.tick(ms);
    await settled();
    return asked.length;
  }
  asked[0]?.({ restMs: 100 });
  prompt();
  assert.deepEqual([await countAfter(99), await countAfter(1)], [1, 2]);
  asked[1]?.({ againMs: 50 });
  assert.deepEqual([await countAfter(49), await countAfter(1)], [2, 3]);
  stop();
  asked[2]?.({ againMs: 50 });
  assert.equal(await countAfter(1000), 3);
});
