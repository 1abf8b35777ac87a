// The converter that follows by itself, case by case, in the interpreter and on every target.
import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { simulate } from "../../../src/jobs/simulate.js";
import { convert, drive } from "./driving.js";

const sample = (name) => readFileSync(`samples/${name}.hmsc`, "utf8");

test("the split bus needs its hook only to grant, and not before the request", () => {
  const bus = drive(sample("split-bus"), (after, usual) => usual ?? "Transfer");
  expect([bus.send(), bus.asked]).toEqual([[], []]);
  expect(bus.send("Master req", "Master word 7")).toEqual(["Master grant", "Slave select", "Slave word 7"]);
  expect(bus.send("Slave split", "Master req")).toEqual(["Master split", "Master ngrant"]);
  expect(bus.send("Slave resume")).toEqual([]);
  expect(bus.send("Master req")).toEqual(["Master retry"]);
});

test("masters who decide jointly need no hook, and signals that fit no path are a failure", () => {
  const bus = drive(sample("priority-bus"));
  expect(bus.hooks).toEqual([]);
  bus.send("High want", "Low pass", "High highWord 1", "Slave ack");
  expect(bus.send("Low want")).toEqual([]);
  expect(bus.send("High want")).toEqual(["Slave select", "High grant", "Low ngrant"]);

  bus.send("High highWord 2", "Slave ack", "High pass");
  expect(bus.converter.current.some(({ failed }) => failed)).toBe(false);
  bus.send("Low pass");
  expect(bus.converter.current.some(({ failed }) => failed)).toBe(true);
});

const HUB = `agent A, B, C, S; node Hub {; }; start Hub; ${["A", "B", "C"]
  .map(
    (
      m,
    ) => `node ${m}Asks { ${m} -> S: req }; node ${m}Good { S -> ${m}: okay }; node ${m}Bad { S -> ${m}: error }
    Hub -> ${m}Asks; ${m}Asks -> ${m}Good, ${m}Bad; ${m}Good -> Hub; ${m}Bad -> Hub`,
  )
  .join("; ")}`;

test("masters round a hub are served in the order in which they came, even while the slave is busy", () => {
  const hub = drive(HUB);
  expect(hub.hooks).toEqual([]);
  hub.send("A req", "C req", "B req");
  const answer = (to) => {
    const port = hub.machine.inputs.find((input) => input.to === to && input.signal === "okay");
    return hub.converter.offer(port, undefined) && hub.send()[0];
  };
  expect(answer("A")).toBe("A okay");
  hub.send("A req");
  expect(["C", "B", "A"].map(answer)).toEqual(["C okay", "B okay", "A okay"]);
});

test("what branches have in common runs first, across the ends of nodes", () => {
  const { send, hooks } = drive(`agent P, Q; data word: u8; node Idle {; }; start Idle
    node Short { P -> Q: word; converter -> P: ready; P -> converter: last; converter -> Q: stop }
    node Long { P -> Q: word }; node More { converter -> P: ready; P -> converter: more; converter -> Q: stay }
    Idle -> Short, Long; Long -> More; More -> Idle; Short -> Idle`);
  expect(hooks).toEqual([]);
  expect(send("P word 5")).toEqual(["Q word 5", "P ready"]);
  expect(send("P more", "P word 6", "P last")).toEqual(["Q stay", "Q word 6", "P ready", "Q stop"]);
});

test("a word waits until a later signal says whether it is handed on", () => {
  const { send } = drive(`agent P, Q; data word: u8; drop word; node Idle {; }; start Idle
    node Keep { P -> Q: word; P -> converter: commit }
    node Undo { view P { P -> Q: word; P -> converter: abort } }
    Idle -> Keep, Undo; Keep -> Idle; Undo -> Idle`);
  expect(send("P word 1", "P abort", "P word 2")).toEqual([]);
  expect(send("P commit")).toEqual(["Q word 2"]);
});

const RETRY = `agent P, Q; node Ask { P -> Q: req; P: set t 5 }; start Ask
  node Reply { Q -> P: reply; P: reset t }; node Lost { P: timeout t; converter -> Q: cancel }
  Ask -> Reply, Lost; Reply -> Ask; Lost -> Ask`;

test("a timer that runs out decides against the reply", () => {
  const world = drive(RETRY);
  const unit = world.machine.timeUnit;
  world.send("P req");
  world.time = 4n * unit;
  expect(world.send("Q reply", "P req")).toEqual(["P reply", "Q req"]);
  expect(world.converter.due).toBe(9n * unit);
  world.time = 9n * unit;
  expect(world.send()).toEqual(["Q cancel"]);
});

test("a timer that runs out ends a choice that the hook puts off", () => {
  const world = drive(
    `agent P, Q; node Ask { P -> converter: req; P: set t 5 }; start Ask; Ask -> Grant, Late
    node Grant { converter -> P: grant; P: reset t }; node Late { P: timeout t; converter -> Q: alarm }`,
    () => undefined,
  );
  expect(world.send("P req")).toEqual([]);
  world.time = 5n * world.machine.timeUnit;
  expect(world.send()).toEqual(["Q alarm"]);
});

test("a loop that waits for nothing goes round only when the hook says so", () => {
  const world = drive("agent P; node A { P: do x }; start A; A -> A");
  world.send();
  expect(new Set(world.asked)).toEqual(new Set(["A"]));
});

test("an agent may stop between nodes, but not within one, and its next signals are known", () => {
  const { machine, converter, send } = drive(sample("split-bus"), () => "Transfer");
  const mayStop = () => machine.peers.map((peer) => converter.answer(peer.mayStop));
  const allowed = () =>
    converter.current.flatMap(({ allows }) => allows?.get("Slave") ?? []).map(({ signal }) => signal);
  send("Master req", "Master word 1");
  expect([mayStop(), allowed()]).toEqual([
    [0, 0],
    ["okay", "split"],
  ]);
  send("Slave okay");
  expect(mayStop()).toEqual([1, 1]);
});

const ASKING =
  "agent M; node Request { M -> converter: req }; node Grant { converter -> M: grant }; start Request";

test("a signal that may cross the converter's is refused with both paths", () => {
  const { result } = convert(
    `${ASKING}; node Withdraw { M -> converter: cancel }; Request -> Grant, Withdraw`,
  );
  expect(result.ambiguous).toEqual([
    ["Request", "Grant"],
    ["Request", "Withdraw"],
  ]);
  expect(result.reason).toMatch(
    /cannot be told apart in time[^]*:3: .*give 'grant' to M[^]*:5: .*M sends 'cancel'/,
  );
});

test("a limit of the method is not passed off as an ambiguity", () => {
  const { result } = convert(`${ASKING}; Request -> Grant, Request`);
  expect(result.reason).toMatch(/another converter might/);
});

test("every target follows races, common beginnings, held words, timers and edges alike", async () => {
  const text = `agent A, B, S; data word: u32; drop word; node Hub {; }; start Hub; Hub -> Keep, Undo, Ask
    node Keep { A -> S: word; A -> converter: commit }; node Undo { view A { A -> S: word; A -> converter: abort } }
    node Ask { B -> S: req; B: set t 9 }; Ask -> Short, Long, Lost; Keep -> Hub; Undo -> Hub
    node Short { S -> B: reply at posedge; B: reset t; B -> S: bye }; node Long { S -> B: reply at posedge; B: reset t }
    node More { B -> S: more; S: do count }; node Lost { B: timeout t; converter -> S: cancel }
    node Yes { converter -> B: yes }; node No { converter -> B: no }
    Long -> More; More -> Yes, No; Short -> Hub; Lost -> Hub; Yes -> Hub; No -> Hub`;
  const path =
    "Hub Ask Long More No Hub Undo Hub Keep Hub Ask Lost Hub Keep Hub Ask Short Hub Ask Long".split(" ");
  const options = { path, selfDirected: true, targets: ["ts", "c", "systemc"] };
  const { status, trace } = await simulate(text.replaceAll("; ", "\n"), options);
  expect(status).toBe("completed");
  expect(trace.find(({ signal }) => signal === "cancel").time).toBeGreaterThanOrEqual(9);
  expect(Math.max(...trace.map(({ step }) => step))).toBe(path.length - 1);
}, 180_000);

test("a retry may stand in a later node than the data that it repeats", () => {
  const { send } = drive(
    "agent A, B; data w: u8; node S { A -> B: w }; node No { A -> B: w again }; start S; S -> No",
  );
  expect(send("A w 7", "A w 7")).toEqual(["B w 7", "B w 7"]);
});
