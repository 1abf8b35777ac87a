// Timers that decide branches run by the agent's time, however far behind its thread is.
import { expect, test } from "@jest/globals";
import { convert, drive } from "./driving.js";

/** Sends the signals at that time, and gives what the agents got since. */
function at(world, time, ...messages) {
  world.time = BigInt(time) * world.machine.timeUnit;
  return world.send(...messages);
}

const failures = ({ converter }) => converter.current.flatMap(({ failed, name }) => (failed ? name : []));

const hub = (ask) => `agent A, B, S; node Hub {; }; start Hub; Hub -> Slow, Ask
  node Slow { A -> S: job }; node Done { S -> A: done }; Slow -> Done; Done -> Hub
  node Ask { ${ask} }; Ask -> Reply, Lost; Reply -> Hub; Lost -> Hub
  node Reply { S -> B: reply; B: reset t }; node Lost { B: timeout t; converter -> S: cancel }`;
const HUB = hub("B -> S: req; B: set t 9");

test("a timer counts from the signal that was taken ahead, and not from the entering of its node", () => {
  const world = drive(HUB);
  at(world, 1, "A job");
  at(world, 2, "B req");
  expect(at(world, 7, "S done")).toEqual(["A done", "S req"]);
  expect(at(world, 10)).toEqual([]);
  expect(at(world, 11)).toEqual(["S cancel"]);
});

test("an agent who gave up before its node was entered gets no reply", () => {
  const world = drive(HUB);
  at(world, 1, "A job", "B req");
  expect(at(world, 50, "S done")).toEqual(["A done", "S req", "S cancel"]);
});

test("a timer that is set again after its timeout keeps its period, however late the step", () => {
  const world =
    drive(`agent P, Q; node First { P: set t 5 }; start First; First -> Tick, Stop; Tick -> Tick, Stop
    node Tick { P: timeout t; P: set t 5; converter -> Q: tick }; node Stop { Q -> P: stop }`);
  at(world, 100);
  expect(at(world, 112)).toEqual(["Q tick", "Q tick"]);
  expect(world.converter.due).toBe(115n * world.machine.timeUnit);
});

test("of two timers that have both run out, the earlier decides", () => {
  const world = drive(`agent P, Q; node Arm { P: set long 9; P: set short 3 }; start Arm; Arm -> Long, Short
    node Long { P: timeout long; converter -> Q: long }; node Short { P: timeout short; converter -> Q: short }`);
  at(world, 0);
  expect(at(world, 20)).toEqual(["Q short"]);
});

test("a reply does not decide while it is unknown whether the timer has run out", () => {
  const world =
    drive(`agent P, Q; node Ask { P -> converter: req; P: set t 5; P -> converter: more }; start Ask
    node Reply { Q -> P: reply }; node Lost { P: timeout t; converter -> P: sorry }; Ask -> Reply, Lost`);
  at(world, 0, "P req", "Q reply");
  expect(at(world, 8, "P more")).toEqual(["P sorry"]);
});

test("a signal that came in time beats a timer that ran out before the path got there", () => {
  const world =
    drive(`agent P, Q; node Arm { P: set t 5 }; start Arm; Arm -> One, Two; One -> Own, Late; Two -> Own, Late
    node One { Q -> converter: one }; node Two { Q -> converter: two }
    node Own { P -> converter: go; converter -> Q: early }
    node Late { P: timeout t; P -> converter: go; converter -> Q: late }`);
  at(world, 0);
  at(world, 2, "P go");
  expect(at(world, 9, "Q one")).toEqual(["Q early"]);
});

test("a reply that is announced in time, and comes too late, is a failure", () => {
  const text = `agent P, Q; node Ask { P -> Q: req; P: set t 5 }; start Ask; Ask -> Reply, Lost
    node Reply { Q -> converter: busy; Q -> P: reply }; node Lost { P: timeout t; converter -> Q: cancel }`;
  const [prompt, tardy] = [drive(text), drive(text)];
  for (const world of [prompt, tardy]) at(world, 0, "P req", "Q busy");
  expect(at(prompt, 5, "Q reply")).toEqual(["P reply"]);
  for (const world of [prompt, tardy]) at(world, 6);
  expect([prompt, tardy].map(failures)).toEqual([[], ["P timed out"]]);
});

test("a timer that is set before the signal that decides its node is refused as a limit", () => {
  const { reason } = convert(hub("B: set t 9; B -> S: req")).result;
  expect(reason).toMatch(/another converter might: it cannot tell when[^]*B sets 't' before the signal/);
});

test("a timer that decides a branch gets a warning, and a mere delay none", () => {
  const warnings = (text) => convert(text).result.warnings.map(({ message }) => message);
  expect(warnings(HUB)).toEqual([expect.stringMatching(/'B.t' decides a branch/)]);
  expect(warnings("agent P; node A { P: set t 2; P: timeout t; P -> converter: go }; start A")).toEqual([]);
});
