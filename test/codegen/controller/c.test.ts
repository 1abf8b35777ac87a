import { expect, test } from "@jest/globals";
import { generate } from "../../../src/codegen/generate.js";
import { control } from "../../../src/index.js";
import { byName, scratch, succeed } from "../../support/files.js";
import { describeWith } from "../../support/tools.js";
import { lockFiles } from "./lock.js";
import { randomController } from "./random-controller.js";

const STRICT = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror"];

function built(files) {
  const folder = scratch(files);
  succeed(folder, [
    "cc",
    ...STRICT,
    ...Object.keys(files).filter((name) => name.endsWith(".c")),
    "-o",
    "program",
  ]);
  return succeed(folder, ["./program"]);
}

/** The hooks print what they are asked: `[` and `]` for the lock, `z` to sleep, and `!` to wake. */
async function output(statements) {
  const program = `
    #include <stdio.h>
    #include "lock.h"
    static lock_machine m;
    static int naps;
    static void lock(void *context) { (void)context; putchar('['); }
    static void unlock(void *context) { (void)context; putchar(']'); }
    static void wake(void *context) { (void)context; putchar('!'); }
    // The limit is { the nap in which another thread leaves, the nap after which to give up }.
    static bool nap(void *context, const void *limit) {
      const int *plan = limit;
      putchar('z');
      if (++naps == plan[0]) lock_offer(context, LOCK_EVENT_LEAVE);
      return naps < plan[1];
    }
    static void report(void *context, lock_event event, lock_cause cause) {
      printf("(%s: %s ", lock_event_name(event), lock_explain(cause));
      printf("%u)", (unsigned)lock_violations(context));
    }
    lock_state state(void) { lock_state now; lock_read(&m, &now); return now; }
    static void show(int value) { printf("%d ", value); }
    int main(void) {
      static const lock_hooks hooks = {report, lock, unlock, nap, wake};
      lock_init(&m, &hooks, &m);
      ${statements}
      return 0;
    }`;
  return built({ ...(await lockFiles("c")), "bench.c": program });
}

describeWith(["gcc"], "a controller in C", () => {
  test("cancels under the lock, and wakes the waiters only after a grant", async () => {
    const statements = `
      show(lock_offer(&m, LOCK_EVENT_A));
      show(lock_offer(&m, LOCK_EVENT_B));
      show(lock_why(&m, LOCK_EVENT_B) == LOCK_CAUSE_BUSY);
      show(lock_allows(&m, LOCK_EVENT_PEEK));
      show(state().gate == LOCK_GATE_HELD);
      show(state().uses);`;
    expect(await output(statements)).toBe("[!]1 []0 []1 []1 []1 []1 ");
  });

  test("waits through early wakings, gives up, and looks once more when it does", async () => {
    const statements = `
      show(lock_wait(&m, LOCK_EVENT_A, NULL));
      show(lock_wait(&m, LOCK_EVENT_B, (int[]){2, 9}));
      show(lock_wait(&m, LOCK_EVENT_B, (int[]){0, 4}));
      show(lock_wait(&m, LOCK_EVENT_B, (int[]){5, 5}));`;
    expect(await output(statements)).toBe("[!]1 [zz[!]!]1 [zz]0 [z[!]!]1 ");
  });

  test("reports news that is ruled out however it comes in, outside the lock, and counts it without hooks", async () => {
    const statements = `
      show(lock_offer(&m, LOCK_EVENT_LEAVE));
      show(lock_wait(&m, LOCK_EVENT_LEAVE, NULL));
      show(lock_wait(&m, (lock_event)7, NULL));
      lock_init(&m, NULL, NULL);
      lock_offer(&m, LOCK_EVENT_LEAVE);
      show(lock_wait(&m, LOCK_EVENT_PEEK, NULL));
      show((int)lock_violations(&m));`;
    expect(await output(statements)).toBe(
      "[](leave: nobody holds it []1)0 [](leave: nobody holds it []2)0 [](: the controller has no such event []3)0 0 1 ",
    );
  });

  test("follows what it observes, and then no longer looks ahead", async () => {
    const statements = `
      show(lock_observe(&m, LOCK_EVENT_A) == LOCK_CAUSE_NONE);
      show(lock_observe(&m, LOCK_EVENT_B) == LOCK_CAUSE_BUSY);
      show(state().uses);
      show(lock_offer(&m, LOCK_EVENT_LEAVE));
      show(lock_allows(&m, LOCK_EVENT_RISK));`;
    expect(await output(statements)).toBe("[!]1 [!](b: it is held []1)1 []2 [!]1 []1 ");
  });

  test.each([2, 3, 4, 5, 6, 7])(
    "of seed %d draws no warning, and agrees with the interpreter",
    async (seed) => {
      expect(built(byName(await generate(randomController(seed), "c")))).toMatch(/^PASS$/m);
    },
  );
});

test("a line of 20 machines and 100 events takes under 48 kB of C", async () => {
  const text = `controller AssemblyLine
    controllable load[1..20], unload[1..20], repair[1..20]
    uncontrollable finish[1..20], fail[1..20]
    for i in 1..20 {
      plant Cell[i] {
        state idle initial
          edge load[i] goto busy
        state busy
          edge finish[i] goto done
          edge fail[i] goto down
        state done
          edge unload[i] goto idle
        state down
          edge repair[i] goto idle
      }
    }
    for i in 1..19 {
      unload[i] needs Cell[i + 1].idle
    }`;
  const files = byName((await control(text, { targets: ["c"] })).code);
  expect(files["assembly_line.h"].length + files["assembly_line.c"].length).toBeLessThan(48_000);
});
