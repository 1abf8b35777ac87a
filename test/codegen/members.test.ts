// Machines that are shipped apart, in programs such as their user would write.
import { expect, test } from "@jest/globals";
import { join } from "node:path";
import { generate } from "../../src/codegen/generate.js";
import { byName, ROOT, run, scratch, succeed } from "../support/files.js";
import { describeWith } from "../support/tools.js";
import { participants } from "./participants.js";

const TSC = [process.execPath, join(ROOT, "node_modules/typescript/bin/tsc")];
const generated = async (target) => byName(await generate(participants(), target));

test("members whose names would be spelt alike are numbered, and a shared file gives way", async () => {
  const long = "u4e3bu4eba_u4e3bu4eba_u4e3";
  expect(Object.keys(await generated("c")).filter((name) => name.endsWith(".h"))).toEqual(
    [
      "a",
      "a_b",
      "a_2",
      "bench_",
      "main_",
      "routes",
      "class",
      expect.stringContaining(long),
      `${long}_2`,
      "routes_2",
    ].map((stem) => (typeof stem === "string" ? `${stem}.h` : stem)),
  );
});

test("a README keeps a signal within its cell", async () => {
  expect((await generated("ts"))["README.md"]).toContain(
    '| ``{ from: "a", to: "a_b", signal: "POST /users/{id} \\| `x` */", value: … }`` |',
  );
});

test("in TypeScript an output is the receiver's input, and a wrong handler is a type error", async () => {
  const program = `import { A } from "./a.js";
    import { AB, type ABInput } from "./a_b.js";
    declare const console: { log(line: unknown): void };
    const basics = { send: () => true, now: () => 0n };
    new AB({ ...basics, on200Ok: () => {} });
    new AB({ ...basics, onPostUsersIdX: (value: string) => value });
    new AB({ ...basics, onPostUsersIdX: (value: Uint8Array & { more: true }) => value });
    const channel: ABInput[] = [];
    new A({ send: (message) => channel.push(message) > 0, choose: () => "*/ (2)" }).step();
    const server = new AB({ ...basics, onPostUsersIdX: (value) => console.log(value.length) });
    server.offer(channel[0]);
    server.step();`;
  const folder = scratch({ ...(await generated("ts")), "bench.ts": program });
  expect(run(folder, TSC).stdout.match(/^\S+?\(\d+/gm)).toEqual(["bench.ts(5", "bench.ts(6", "bench.ts(7"]);
  expect(succeed(folder, [process.execPath, "build/bench.js"])).toBe("0\n");
});

describeWith(["gcc", "make"], "members in C", () => {
  test("are connected by their routes, and answer zero for a hook that is left out", async () => {
    const program = `
      #include <stdio.h>
      #include "routes_2.h"
      static a_b_message there;
      static a_message back;
      static uint64_t ns;
      static uint64_t now(void *context) { (void)context; return ns; }
      static bool post(void *context, const a_message *message) { (void)context; return route_a_to_a_b(message, &there); }
      static bool reply(void *context, const a_b_message *message) { (void)context; return route_a_b_to_a(message, &back); }
      static a_signal_2 choose(void *context) { (void)context; return ns == 0 ? (a_signal_2)2 : A_SIGNAL_NONE; }
      static void make(void *context, a_bytes_8 *answer) { (void)context; *answer = (a_bytes_8){2, {7, 9}}; }
      static void on_post(void *context, const a_b_bytes_8 *body) { (void)context; printf("%d %d ", body->length, body->data[1]); }
      static void on_reply(void *context, const a_reply_record *got) { (void)context; printf("%d %d", got->code, got->body.length); }
      int main(void) {
        static const a_hooks client_hooks = {.send = post, .choose = choose, .make_post_users_id_x = make, .on_200_ok = on_reply};
        static const a_b_hooks server_hooks = {.send = reply, .now = now, .on_post_users_id_x = on_post};
        a_machine client;
        a_b_machine server;
        a_init(&client, &client_hooks, NULL);
        a_b_init(&server, &server_hooks, NULL);
        a_step(&client);
        if (there.signal == A_B_FROM_A_POST_USERS_ID_X) a_b_offer(&server, &there);
        for (; ns < 9; ns++) a_b_step(&server);
        return !a_offer(&client, &back);
      }`;
    const folder = scratch({ ...(await generated("c")), "bench.c": program });
    expect(succeed(folder, ["make", "-s", "CFLAGS=-Werror"])).toBe("2 9 0 0");
  });
});

describeWith(["libsystemc-dev", "make"], "members in SystemC", () => {
  test("share FIFOs, ask again at each edge while a send is held, and miss a needed hook at the start", async () => {
    const program = `
      #include "a.h"
      #include "a_b.cpp"
      using namespace sc_core;
      int sc_main(int count, char *[]) {
        sc_clock clock("clock", 10, SC_NS);
        A client("client");
        AB server("server");
        sc_fifo<A::Bytes<8>> there;
        sc_fifo<A::ReplyRecord> back;
        client.clock(clock);
        server.clock(clock);
        client.out_a_to_a_b_post_users_id_x(there);
        server.in_a_to_a_b_post_users_id_x(there);
        server.out_a_b_to_a_200_ok(back);
        client.in_a_b_to_a_200_ok(back);
        if (count == 1) client.choose = [] { return static_cast<A::Signal>(2); };
        client.hold = [](auto) { return sc_time_stamp() < sc_time(18, SC_NS); };
        client.on_200_ok = [](const auto &reply) { std::cout << sc_time_stamp() << ": " << reply << "\\n"; };
        sc_start(27, SC_NS);
        return 0;
      }`;
    const folder = scratch({ ...(await generated("systemc")), "program.cpp": program });
    succeed(folder, [
      "c++",
      "-std=c++17",
      "-Wall",
      "-Wextra",
      "-Werror",
      "program.cpp",
      "a.cpp",
      "-lsystemc",
      "-o",
      "program",
    ]);
    expect(succeed(folder, ["./program"]).trim()).toBe("25 ns: 0 0x");
    expect(run(folder, ["./program", "without"]).stdout).toContain("the hook 'choose' is required");
  });
});
