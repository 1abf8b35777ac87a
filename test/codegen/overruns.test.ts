// A schedule's program, driven late by a user's code: every target and the interpreter report the same overruns.
import { expect, test } from "@jest/globals";
import { join } from "node:path";
import { generate } from "../../src/codegen/generate.js";
import { scheduling } from "../../src/jobs/schedule.js";
import { Interpreter } from "../../src/machine/interpreter.js";
import { byName, ROOT, scratch, succeed } from "../support/files.js";
import { describeEachTarget } from "../support/tools.js";
import { designOf } from "./designs.js";

/** Every 10 ns comes `fill[n % 3]`, and 2 ns later `overrun`, whose name must not be taken for the report's. */
const line = (rounds) => `broadcast chan fill[3], overrun;
process Line() {
  clock x; int n;
  state empty, full; init empty;
  trans empty -> full { guard x == 10; sync fill[n % 3]!; assign x = 0; },
        full -> empty { guard x == 2; sync overrun!; assign n++; };
}
system Line; query { E<> Line.n == ${rounds} }`;

const design = (rounds) => designOf(scheduling, line(rounds), { name: "line.xta", timeUnit: "1ns" });

/**
 * The hook of `fill[1]` takes `stall` ns, and the first step comes `sleep` ns after the start. What is heard is
 * `command@time`, `!number:channel+lateness` for a report, and in the end `overruns/worst lateness/tolerance`.
 */
const CASES = [
  {
    name: "a punctual caller gets no report",
    given: { tolerance: 0, stall: 0, sleep: 0 },
    heard: "fill0@10 overrun@12 fill1@20 overrun@22 fill2@30 overrun@32 fill0@40 overrun@42 0/0/0",
  },
  {
    name: "each command that a slow hook holds up is reported before it is issued, and later ones are on time",
    given: { tolerance: 0, stall: 11, sleep: 0 },
    heard:
      "fill0@10 overrun@12 fill1@20 !3:1+9 overrun@31 !4:0+1 fill2@31 overrun@32 fill0@40 overrun@42 2/9/0",
  },
  {
    name: "lateness up to the tolerance is no overrun",
    given: { tolerance: 1, stall: 11, sleep: 0 },
    heard: "fill0@10 overrun@12 fill1@20 !3:1+9 overrun@31 fill2@31 overrun@32 fill0@40 overrun@42 1/9/1",
  },
  {
    name: "the worst lateness is kept although it is tolerated",
    given: { tolerance: 9, stall: 11, sleep: 0 },
    heard: "fill0@10 overrun@12 fill1@20 overrun@31 fill2@31 overrun@32 fill0@40 overrun@42 0/9/9",
  },
  {
    name: "a late step reports all that is overdue",
    given: { tolerance: 2, stall: 0, sleep: 23 },
    heard:
      "!0:0+13 fill0@23 !1:1+11 overrun@23 !2:0+3 fill1@23 overrun@23 fill2@30 overrun@32 fill0@40 overrun@42 3/13/2",
  },
];

const each = (print) => CASES.map(({ given }, k) => print(given, k)).join("\n");

const C = `
  #include <stdio.h>
  #include "line.h"
  enum { EPOCH = 5000 };
  static uint64_t clock_, stall;
  static uint64_t now(void *context) { (void)context; return EPOCH + clock_; }
  static void fill(void *context, int32_t k) { (void)context; printf("fill%d@%d ", k, (int)clock_); if (k == 1) clock_ += stall; }
  static void overrun(void *context) { (void)context; printf("overrun@%d ", (int)clock_); }
  static void report(void *context, uint32_t command, line_channel channel, uint64_t lateness) {
    (void)context;
    printf("!%u:%d+%d ", command, channel == LINE_CHANNEL_OVERRUN, (int)lateness);
  }
  static void play(uint64_t tolerance, uint64_t slow, uint64_t sleep) {
    static const line_hooks hooks = {.now = now, .on_fill = fill, .on_overrun = overrun, .report_overrun = report};
    static line_machine m;
    clock_ = 0;
    stall = slow;
    line_init(&m, &hooks, NULL);
    if (tolerance > 0) line_set_tolerance(&m, tolerance);
    for (clock_ = sleep; !line_finished(&m); line_step(&m)) {
      if (line_due(&m) > EPOCH + clock_) clock_ = line_due(&m) - EPOCH;
    }
    printf("%u/%d/%d\\n", line_overruns(&m), (int)line_worst_lateness(&m), (int)line_tolerance(&m));
  }
  int main(void) {
    ${each(({ tolerance, stall, sleep }) => `play(${tolerance}, ${stall}, ${sleep});`)}
    return 0;
  }`;

const TYPESCRIPT = `
  import { Line } from "./line.js";
  declare const console: { log(line: string): void };
  const EPOCH = 5000n;
  function play(tolerance: bigint, stall: bigint, sleep: bigint): void {
    let [clock, heard] = [0n, ""];
    const m = new Line({
      now: () => EPOCH + clock,
      onFill: (k) => { heard += \`fill\${k}@\${clock} \`; if (k === 1) clock += stall; },
      onOverrun: () => { heard += \`overrun@\${clock} \`; },
      reportOverrun: (command, channel, lateness) => { heard += \`!\${command}:\${+(channel === "overrun")}+\${lateness} \`; },
    });
    if (tolerance > 0n) m.tolerance = tolerance;
    for (clock = sleep; !m.finished; m.step()) if (m.due! > EPOCH + clock) clock = m.due! - EPOCH;
    console.log(\`\${heard}\${m.overruns}/\${m.worstLateness}/\${m.tolerance}\`);
  }
  ${each(({ tolerance, stall, sleep }) => `play(${tolerance}n, ${stall}n, ${sleep}n);`)}`;

/** Nobody steps a SystemC module. To hold it up as a late step would, its process is suspended. */
const SYSTEMC = `
  #include <sstream>
  #include "line.h"
  using namespace sc_core;
  struct Play : sc_module {
    sc_signal<bool> clock;
    Line m{"line"};
    std::ostringstream heard;
    int sleep;
    SC_HAS_PROCESS(Play);
    Play(sc_module_name, std::uint64_t tolerance, int stall, int sleep_) : sleep(sleep_) {
      m.clock(clock);
      if (tolerance > 0) m.set_tolerance(tolerance);
      m.on_fill = [=](std::int32_t k) { heard << "fill" << k << "@" << now() << " "; if (k == 1) wait(stall, SC_NS); };
      m.on_overrun = [=] { heard << "overrun@" << now() << " "; };
      m.report_overrun = [=](std::uint32_t command, Line::Channel channel, std::uint64_t lateness) {
        heard << "!" << command << ":" << (channel == Line::Channel::kOverrun) << "+" << lateness << " ";
      };
      SC_THREAD(hold_up);
    }
    static std::uint64_t now() { return sc_time_stamp().value() / 1000; }
    void hold_up() {
      if (sleep == 0) return;
      wait(1, SC_NS);
      for (auto *child : m.get_child_objects()) if (sc_process_handle(child).valid()) sc_process_handle(child).suspend();
      wait(sleep - 1, SC_NS);
      for (auto *child : m.get_child_objects()) if (sc_process_handle(child).valid()) sc_process_handle(child).resume();
    }
    void tell() {
      if (m.finished()) std::cout << heard.str() << m.overruns() << "/" << m.worst_lateness() << "/" << m.tolerance() << "\\n";
    }
  };
  int sc_main(int, char *[]) {
    ${each(({ tolerance, stall, sleep }, k) => `Play play${k}("play${k}", ${tolerance}, ${stall}, ${sleep});`)}
    sc_start();
    ${each((_, k) => `play${k}.tell();`)}
    return 0;
  }`;

const RUN = {
  c(files, program) {
    const folder = scratch({ ...files, "bench.c": program });
    succeed(folder, "cc -std=c99 -Wall -Wextra -Wconversion -Werror bench.c line.c -o bench".split(" "));
    return succeed(folder, ["./bench"], { timeout: 60_000 });
  },
  ts(files, program) {
    const folder = scratch({ ...files, "bench.ts": program });
    succeed(folder, [process.execPath, join(ROOT, "node_modules/typescript/bin/tsc")]);
    return succeed(folder, [process.execPath, "build/bench.js"], { timeout: 60_000 });
  },
  systemc: (files, program) =>
    succeed(scratch({ ...files, "bench.cpp": program }), ["make", "-s", "CXXFLAGS=-O0"]),
};

test.each(CASES)("in the interpreter, $name", async ({ given: { tolerance, stall, sleep }, heard }) => {
  const { machine } = await design(4);
  let [clock, told] = [BigInt(sleep), ""];
  const hooks = {
    "on fill": (k) => {
      told += `fill${k}@${clock} `;
      if (k === 1) clock += BigInt(stall);
    },
    "on overrun": () => void (told += `overrun@${clock} `),
    "report overrun": (command, channel, lateness) => void (told += `!${command}:${channel}+${lateness} `),
  };
  const call = ({ name }, values) => hooks[name](...values);
  const interpreter = new Interpreter(machine, { now: () => clock, send: () => false, call });
  const fact = (wanted) => machine.facts.find(({ name }) => name === wanted);

  if (tolerance > 0) interpreter.set(fact("tolerance"), BigInt(tolerance));
  for (interpreter.step(); !interpreter.answer(fact("finished")); interpreter.step()) clock = interpreter.due;
  const totals = ["overruns", "worst lateness", "tolerance"].map((name) => interpreter.answer(fact(name)));
  expect(told + totals.join("/")).toBe(heard);
});

describeEachTarget("overruns", (target) => {
  test("are reported as in the interpreter", async () => {
    const program = { c: C, ts: TYPESCRIPT, systemc: SYSTEMC }[target];
    const output = RUN[target](byName(await generate(await design(4), target)), program);
    expect(output.trim().split("\n")).toEqual(CASES.map(({ heard }) => heard));
  });

  const backlog = {
    c: `#include <stdio.h>
      #include "line.h"
      static uint64_t clock_;
      static uint64_t now(void *context) { (void)context; return clock_; }
      int main(void) {
        static const line_hooks hooks = {.now = now};
        line_machine m;
        line_init(&m, &hooks, NULL);
        for (clock_ = 9000; !line_finished(&m) && line_due(&m) <= clock_;) line_step(&m);
        printf("%d %u %d\\n", line_finished(&m), line_overruns(&m), (int)line_worst_lateness(&m));
        return 0;
      }`,
    ts: `import { Line } from "./line.js";
      declare const console: { log(line: string): void };
      let clock = 0n;
      const m = new Line({ now: () => clock });
      for (clock = 9000n; !m.finished && m.due! <= clock; ) m.step();
      console.log(\`\${+m.finished} \${m.overruns} \${m.worstLateness}\`);`,
  }[target];
  if (backlog === undefined) return;

  test("are counted without a hook, and a step that breaks off a long backlog is due again at once", async () => {
    expect(RUN[target](byName(await generate(await design(300), target)), backlog)).toBe("1 600 8990\n");
  });
});
