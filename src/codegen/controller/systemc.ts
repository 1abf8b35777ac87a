// A controller in SystemC.
import type { Design } from "../../machine/bench.js";
import { scalar, type Enumeration, type Scalar } from "../../machine/types.js";
import { scalarType } from "../c-family.js";
import { Scope } from "../identifiers.js";
import { C_WORDS } from "../reserved.js";
import { guardOf, SystemCDialect, traceable } from "../systemc/dialect.js";
import { render } from "../templates.js";
import type { Notation } from "./printer.js";
import { controllerView, NO_SUCH_EVENT, requestOf, isVariable } from "./view.js";

export function systemcController(design: Design): Record<string, string> {
  const { parameter, causes } = requestOf(design);
  const sc = new SystemCDialect({ ...design.machine, enumerations: [] });
  const [Event, Cause] = ["event", "cause"].map((name) => sc.type({ ...causes, name })) as [string, string];
  const eventNames = enumerators(parameter.type, []);
  const causeNames = enumerators(causes, ["none", NO_SUCH_EVENT.name]);

  const shared = controllerView(design, {
    ...privateNotation(),
    fact: (fact) => sc.word(`${isVariable(fact) ? "get " : ""}${fact.name}`),
    states: (type) => ({ name: sc.type(type), members: enumerators(type, []) }),
    event: (position) => `${Event}::${eventNames[position]}`,
    cause: (position) => `${Cause}::${causeNames[position]}`,
  });
  const view = {
    ...shared,
    module: sc.module,
    guard: guardOf(shared.stem),
    Event,
    Cause,
    eventNames,
    causeNames,
    traces: shared.variables.map(({ name, scalar: type }) => ({
      name,
      traced: traceable(scalar(type), `state.${name}`),
    })),
  };
  return {
    [`${view.stem}.h`]: render("controller/systemc/header", view),
    [`${view.stem}.cpp`]: render("controller/systemc/source", view),
    "bench.cpp": render("controller/systemc/bench", view),
    Makefile: render("systemc/Makefile", view),
    "README.md": render("controller/systemc/README", view),
  };
}

function enumerators({ members }: Enumeration, fixed: readonly string[]): string[] {
  const scope = new Scope("ascii");
  return [...fixed, ...members].map((member, k) => scope.name(k, `k ${member}`, "camel")).slice(fixed.length);
}

function privateNotation(): Omit<Notation, "event" | "cause" | "fact" | "states"> {
  const words = new Scope("ascii", C_WORDS);
  const constants = new Scope("ascii", ["kEventNames", "kExplanations"]);
  const type = (name: Scalar): string => scalarType(name, "std::");
  return {
    strictness: "",
    owner: "state.",
    argument: "",
    presence: "",
    cast: (name, operand) =>
      `static_cast<${type(name)}>${operand.startsWith("(") ? operand : `(${operand})`}`,
    type,
    local: (name, word) => `const ${type(name)} ${word}`,
    word: (owner, text) => words.name(owner, text, "snake"),
    constant: (owner, text) => constants.name(owner, `k ${text}`, "camel"),
  };
}
