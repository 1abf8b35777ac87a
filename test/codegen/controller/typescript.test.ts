import { beforeAll, describe, expect, test } from "@jest/globals";
import { getEventListeners } from "node:events";
import { bundle } from "../typescript/modules.js";
import { lockFiles } from "./lock.js";

let Lock;
beforeAll(async () => ({ Lock } = await import(bundle(await lockFiles("ts"), "lock.ts"))));

const settled = () => new Promise((resolve) => setImmediate(resolve));

test("a refused offer changes nothing, and has a cause", () => {
  const lock = new Lock();
  expect([lock.why("a"), lock.allows("a"), lock.offer("a"), lock.offer("b")]).toEqual([
    undefined,
    true,
    true,
    false,
  ]);
  expect(lock.why("b")).toEqual({ event: "b", cause: "busy", explanation: "it is held" });
  expect([lock.gate, lock.uses, lock.violations]).toEqual(["held", 1, 0]);
});

describe("waiting", () => {
  test("serves waiters in order, each as soon as it is allowed", async () => {
    const lock = new Lock();
    const served = [];
    lock.offer("a");
    for (const [k, event] of ["b", "a", "b"].entries()) lock.wait(event).then(() => served.push(k));

    for (const expected of [[], [0], [0, 1], [0, 1, 2]]) {
      await settled();
      expect(served).toEqual(expected);
      lock.offer("leave");
    }
  });

  test("goes back to an earlier waiter whom a later one has let through", async () => {
    const lock = new Lock();
    const served = [];
    for (const event of ["peek", "a"]) lock.wait(event).then(() => served.push(event));
    await settled();
    expect(served).toEqual(["a", "peek"]);
  });

  test("takes the event before the waiter goes on, and then ignores the signal", async () => {
    const [lock, abort] = [new Lock(), new AbortController()];
    lock.offer("a");
    const waiting = lock.wait("b", abort.signal);
    expect([lock.offer("leave"), lock.offer("a"), lock.uses]).toEqual([true, false, 2]);
    expect(getEventListeners(abort.signal, "abort")).toEqual([]);
    abort.abort();
    await expect(waiting).resolves.toBeUndefined();
  });

  test("takes nothing once it is abandoned, even if an earlier listener frees the way", async () => {
    const [lock, abort] = [new Lock(), new AbortController()];
    lock.offer("a");
    abort.signal.addEventListener("abort", () => lock.offer("leave"));
    const waiting = lock.wait("b", abort.signal);
    abort.abort("too late");
    await expect(waiting).rejects.toBe("too late");
    await expect(lock.wait("b", abort.signal)).rejects.toBe("too late");
    expect([lock.gate, lock.uses]).toEqual(["free", 1]);
  });
});

describe("a violation", () => {
  test("is reported however the news comes in, and counted without a hook", async () => {
    const heard = [];
    for (const lock of [new Lock({ onViolation: ({ cause }) => heard.push(cause) }), new Lock()]) {
      lock.offer("leave");
      await expect(lock.wait("leave")).rejects.toThrow("'leave' is refused: nobody holds it");
      lock.observe("leave");
      await expect(lock.wait("typo")).rejects.toThrow("no such event");
      expect(lock.violations).toBe(4);
    }
    expect(heard).toEqual(["empty", "empty", "empty", "no such event"]);
  });

  test("is followed if it is observed, and ends the looking ahead", () => {
    const lock = new Lock();
    expect([lock.observe("typo").cause, lock.allows("risk")]).toEqual(["no such event", false]);
    expect([lock.observe("a"), lock.observe("b").cause, lock.uses]).toEqual([undefined, "busy", 2]);
    expect([lock.observe("leave"), lock.allows("risk")]).toEqual([undefined, true]);
  });

  test("reaches the hook last, so that one which calls back or throws finds all in order", async () => {
    const lock = new Lock({
      onViolation: () => {
        throw new Error(`${lock.violations} ${lock.offer("a")} ${lock.uses}`);
      },
    });
    const waiting = lock.wait("risk");
    expect(() => lock.observe("leave")).toThrow("1 true 1");
    await waiting;
  });
});
