// A small controller built by hand, for the tests of the ways to use one.
import { generate } from "../../../src/codegen/generate.js";
import { compare, literal, NO_PARTS, read } from "../../../src/machine/machine.js";
import { scalar } from "../../../src/machine/types.js";
import { byName } from "../../support/files.js";

const enumeration = (name, members) => ({ kind: "enumeration", name, note: name, members });
const gate = { name: "Gate", note: "The gate.", type: enumeration("Gate state", ["free", "held"]) };
const uses = { name: "uses", note: "How often it has been taken.", type: scalar("u8") };

const state = (name) => literal(gate.type, gate.type.members.indexOf(name));
const is = (name) => compare(read(gate), "==", state(name));
const oneMore = { kind: "arithmetic", operator: "+", left: read(uses), right: literal(uses.type, 1) };
const taking = {
  isNews: false,
  demands: [{ holds: is("free"), cause: 0 }],
  assignments: [
    { variable: gate, value: state("held") },
    { variable: uses, value: oneMore },
  ],
};

/** `a` and `b` take the gate, and the uncontrollable `leave` frees it. `peek` needs it held, and `risk` is foreseen to go wrong. */
const CASES = {
  a: taking,
  b: taking,
  leave: {
    isNews: true,
    demands: [{ holds: is("held"), cause: 1 }],
    assignments: [{ variable: gate, value: state("free") }],
  },
  peek: { isNews: false, demands: [{ holds: is("held"), cause: 1 }], assignments: [] },
  risk: { isNews: false, demands: [{ holds: is("held"), cause: 2, isForecast: true }], assignments: [] },
};

export const REQUEST = {
  name: "offer",
  question: "allows",
  note: "",
  parameter: { name: "event", type: enumeration("event", Object.keys(CASES)) },
  causes: enumeration("cause", ["busy", "empty", "look ahead"]),
  explanations: ["it is held", "nobody holds it", "it would end badly"],
  cases: Object.values(CASES),
};

export const LOCK = {
  ...NO_PARTS,
  name: "Lock",
  summary: "a controller built by hand",
  timeUnit: 1n,
  requests: [REQUEST],
  variables: [gate, uses],
  facts: [gate, uses].map((shows) => ({ name: shows.name, note: shows.note, shows })),
};

export async function lockFiles(target) {
  const bench = { summary: "It is empty.", scripts: [], clockPeriod: 2n, patience: 0n };
  return byName(await generate({ machine: LOCK, bench }, target));
}
