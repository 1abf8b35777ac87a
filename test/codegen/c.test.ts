import { expect, test } from "@jest/globals";
import { readdirSync } from "node:fs";
import { generate } from "../../src/codegen/generate.js";
import { control, convert, schedule } from "../../src/index.js";
import { byName, run, sample, scratch, succeed } from "../support/files.js";
import { describeWith } from "../support/tools.js";
import { DESIGNS } from "./designs.js";
import { everyConstruct } from "./every-construct.js";

const STRICT = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror"];
const SANITISED = ["-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
const names = Object.keys(DESIGNS);

const generated = async (name) => byName(await generate(await DESIGNS[name](), "c"));

describeWith(["gcc", "make"], "generated C, built by its Makefile", () => {
  test.each(names)("%s is clean under the warnings and the sanitisers", async (name) => {
    const files = await generated(name);
    const folder = scratch(files);
    succeed(folder, ["make", "bench", `CFLAGS=${[...STRICT, ...SANITISED].join(" ")}`]);

    // A random scenario may hold a time bound that its agents miss, which the bench then reports.
    const { stdout, stderr } = run(folder, ["./bench"], { env: { ASAN_OPTIONS: "detect_leaks=0" } });
    expect(stderr).toBe("");
    expect(stdout).toMatch(stdout.includes("on_overdue") ? /^FAIL\n$/m : /^PASS$/m);
    expect(readdirSync(folder).sort()).toEqual([...Object.keys(files), "bench"].sort());
  });
});

describeWith(["gcc-arm-none-eabi"], "generated C on a Cortex-M", () => {
  test.each(names)("%s needs no library, and has no globals", async (name) => {
    const files = await generated(name);
    const folder = scratch(files);
    const sources = Object.keys(files).filter((file) => file.endsWith(".c") && file !== "bench.c");
    const flags = [...STRICT, "-mcpu=cortex-m3", "-mthumb", "-Os", "-ffreestanding", "-nostdlib"];
    succeed(folder, ["arm-none-eabi-gcc", ...flags, "-r", ...sources, "-o", "out.o"]);

    // A compiler may call these two for any structure, even in freestanding code.
    const symbols = succeed(folder, ["arm-none-eabi-nm", "--format=posix", "out.o"]);
    const mayCopy = sources.length > 1 || files[sources[0]].includes("_record");
    const kinds = (mayCopy ? symbols.replace(/^mem(cpy|set) U/gm, "") : symbols).match(/(?<=^\S+ )\w/gm);
    expect(kinds).toContain("T");
    expect(kinds.filter((kind) => !"TtRr".includes(kind))).toEqual([]);
  });
});

describeWith(["gcc"], "generated C in a user's program", () => {
  function output(results, program) {
    const files = byName(results.flatMap(({ code }) => code));
    const folder = scratch({ ...files, "bench.c": `#include <stdio.h>\n${program}` });
    succeed(folder, [
      "cc",
      ...STRICT,
      ...Object.keys(files).filter((name) => name.endsWith(".c") && !name.endsWith("_link.c")),
      "-o",
      "program",
    ]);
    return succeed(folder, ["./program"]);
  }

  test("a converter holds a word back while its receiver is busy, and takes nothing out of turn", async () => {
    const program = `
      #include "push_pull.h"
      static push_pull_machine m;
      static bool ready;
      static bool send(void *context, const push_pull_message *message) {
        const push_pull_message ack = {PUSH_PULL_Q_TO_P_ACK, {0}};
        (void)context;
        if (ready && message->signal == PUSH_PULL_P_TO_Q_PAYLOAD) printf("word %u ", message->value.u32);
        if (push_pull_offer(&m, &ack)) printf("taken within a hook ");
        return ready;
      }
      static void offer(push_pull_signal signal, uint32_t value) {
        const push_pull_message message = {signal, {value}};
        printf("%d ", push_pull_offer(&m, &message));
        push_pull_step(&m);
      }
      int main(void) {
        static const push_pull_hooks hooks = {.send = send};
        push_pull_init(&m, &hooks, NULL);
        offer(PUSH_PULL_P_TO_Q_PAYLOAD, 1);
        offer(PUSH_PULL_P_TO_Q_REQ, 0);
        offer(PUSH_PULL_P_TO_Q_PAYLOAD, 42);
        offer(PUSH_PULL_Q_TO_P_READY, 0);
        offer(PUSH_PULL_P_TO_Q_REQ, 0);
        ready = true;
        offer(PUSH_PULL_Q_TO_P_ACK, 0);
        offer(PUSH_PULL_P_TO_Q_REQ, 0);
        return 0;
      }`;
    const converter = await convert(sample("push-pull.hmsc"), { targets: ["c"] });
    expect(output([converter], program)).toBe("0 1 1 1 0 word 42 1 1 ");
  });

  test("a schedule keeps absolute times when it is stepped late, beside a controller", async () => {
    const program = `
      #include "bridge.h"
      #include "crane.h"
      static uint64_t seconds = 1000;
      static uint64_t now(void *context) { (void)context; return seconds * 1000000000; }
      static void arrive(void *context, int32_t who) { (void)context; printf("%d@%d ", who, (int)seconds - 1000); }
      int main(void) {
        static const bridge_hooks hooks = {.now = now, .on_arrive = arrive};
        bridge_machine bridge;
        crane_machine crane;
        crane_init(&crane, NULL, NULL);
        printf("%d ", crane_offer(&crane, (crane_event)99));
        for (bridge_init(&bridge, &hooks, NULL); !bridge_finished(&bridge); bridge_step(&bridge)) {
          seconds = bridge_due(&bridge) / 1000000000 + 1;
        }
        return 0;
      }`;
    const options = { name: "bridge.xta", queries: sample("bridge.q"), timeUnit: "1s", commands: ["arrive"] };
    const bridge = await schedule(sample("bridge.xta"), { ...options, targets: ["c"] });
    const crane = await control(sample("crane.ctl"), { targets: ["c"] });
    const late = bridge.commands.map(({ name, time }) => `${name.match(/\d/)}@${time + 1} `);
    expect(late.length).toBeGreaterThan(4);
    expect(output([bridge, crane], program)).toBe(`0 ${late.join("")}`);
  });

  test("a watchdog barks while the sender is silent, and a refused clocked word waits for the next edge", async () => {
    const program = `
      #include "dog.h"
      static uint64_t ms;
      static uint64_t now(void *context) { (void)context; return ms * 1000000; }
      static void expired(void *context, dog_timer timer) { (void)context; (void)timer; printf("expired@%d ", (int)ms); }
      static void overdue(void *context, dog_timer timer) { (void)context; (void)timer; printf("overdue@%d", (int)ms); }
      static bool send(void *context, const dog_message *message) {
        (void)context; (void)message;
        return ms >= 33 && printf("word@%d ", (int)ms) > 0;
      }
      int main(void) {
        static const dog_hooks hooks = {.send = send, .now = now, .on_expired = expired, .on_overdue = overdue};
        const dog_message word = {DOG_P_TO_Q_WORD};
        dog_machine m;
        dog_init(&m, &hooks, NULL);
        dog_step(&m);
        printf("due@%d ", (int)(dog_due(&m) / 1000000));
        for (; ms < 60; ms++) {
          if (ms == 25) dog_offer(&m, &word);
          if (ms % 10 == 0) dog_clock(&m, true);
          dog_step(&m);
        }
        return 0;
      }`;
    const text =
      "system Dog\nagent P, Q\nnode A {\nQ: set t 5\nP -> Q: word at posedge\nQ: reset t\n}\nstart A";
    expect(output([await convert(text, { targets: ["c"] })], program)).toBe(
      "due@5 expired@5 word@40 overdue@40",
    );
  });

  test("bytes that claim more than their maximum are not taken, and are cut short in a hook's answer", async () => {
    const program = `
      #include "shapes.h"
      static bool send(void *context, const shapes_message *message) {
        (void)context;
        if (message->signal == SHAPES_CONVERTER_TO_Q_ECHO) printf("echo %d", message->value.p_cmd.class_.length);
        return true;
      }
      static uint16_t sum(void *context, const shapes_p_cmd_record *whole, const shapes_bytes_300 *text, int8_t number) {
        (void)context; (void)whole; (void)text; (void)number;
        return 0;
      }
      static void rewrite(void *context, const shapes_p_cmd_record *value, shapes_p_cmd_record *answer) {
        (void)context; (void)value;
        answer->class_.length = 60000;
      }
      int main(void) {
        static const shapes_hooks hooks = {.send = send, .double_ = sum, .rewrite = rewrite};
        shapes_machine m;
        shapes_message message = {.signal = SHAPES_P_TO_Q_CMD, .value.p_cmd.class_.length = 5};
        shapes_init(&m, &hooks, NULL);
        printf("%d ", shapes_offer(&m, &message));
        message.value.p_cmd.class_.length = 4;
        printf("%d ", shapes_offer(&m, &message));
        shapes_step(&m);
        return 0;
      }`;
    expect(output([{ code: await generate(everyConstruct(), "c") }], program)).toBe("0 1 echo 4");
  });

  test("a step returns although the converter could go on for ever", async () => {
    const program = `
      #include "ticks.h"
      static bool send(void *context, const ticks_message *message) { (void)message; return ++*(int *)context > 0; }
      int main(void) {
        static const ticks_hooks hooks = {.send = send};
        ticks_machine m;
        int count = 0;
        ticks_init(&m, &hooks, &count);
        const bool more = ticks_step(&m);
        printf("%d %d", more, count > 1);
        return 0;
      }`;
    const text = "system Ticks\nagent P\nnode A {\nconverter -> P: tick\n}\nstart A\nA -> A";
    expect(output([await convert(text, { targets: ["c"] })], program)).toBe("1 1");
  });
});
