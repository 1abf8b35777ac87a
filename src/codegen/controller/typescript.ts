// A controller in TypeScript.
import type { Design } from "../../machine/bench.js";
import { Scope } from "../identifiers.js";
import { render } from "../templates.js";
import { distinctStrings, TypeScriptDialect } from "../typescript/dialect.js";
import type { Notation } from "./printer.js";
import { controllerView, NO_SUCH_EVENT, requestOf } from "./view.js";

const OWN_MEMBERS =
  `constructor hooks waiters state violationCount violations allows why offer wait observe take serve report toString
  valueOf`.split(/\s+/);
const OWN_CONSTANTS = ["EVENTS", "CAUSES", "EXPLANATIONS", "CONTROLLABLE"];

export function typescriptController(design: Design): Record<string, string> {
  const ts = new TypeScriptDialect(design.machine);
  const { className } = ts;
  const view = { ...controllerView(design, notationOf(design, className)), className, Name: ts.exported("") };
  return {
    [`${view.stem}.ts`]: render("controller/ts/module", view),
    "bench.ts": render("controller/ts/bench", view),
    "package.json": render("ts/package", view),
    "tsconfig.json": render("ts/tsconfig", { ...view, machines: [view] }),
    "README.md": render("controller/ts/README", view),
  };
}

function notationOf(design: Design, className: string): Notation {
  const { parameter, causes } = requestOf(design);
  const words = new Scope("unicode");
  const members = new Scope("unicode", OWN_MEMBERS);
  const constants = new Scope("unicode", OWN_CONSTANTS, [className]);
  const eventNames = distinctStrings(parameter.type.members);
  const causeNames = distinctStrings([NO_SUCH_EVENT.name, ...causes.members]).slice(1);
  return {
    strictness: "=",
    owner: "state.",
    argument: "state",
    presence: "!",
    cast: undefined,
    type: (type) => (type === "bool" ? "boolean" : "number"),
    local: (_, name) => `const ${name}`,
    word: (owner, text) => words.name(owner, text, "camel"),
    constant: (owner, text) => constants.name(owner, text, "constant"),
    event: (position) => eventNames[position]!,
    cause: (position) => causeNames[position]!,
    fact: (fact) => members.name(fact, fact.name, "camel"),
    states: (type) => {
      const spellings = distinctStrings(type.members);
      return { name: spellings.join(" | "), members: spellings };
    },
  };
}
