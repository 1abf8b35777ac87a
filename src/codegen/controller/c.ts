// A controller in C.
import type { Design } from "../../machine/bench.js";
import { scalarType } from "../c-family.js";
import { cPrefix, Scope, spell } from "../identifiers.js";
import { C_WORDS } from "../reserved.js";
import { render } from "../templates.js";
import type { Notation } from "./printer.js";
import { controllerView, NO_SUCH_EVENT, requestOf, isVariable } from "./view.js";

const OWN_WORDS = ["hooks", "context", "violations"];
const OWN_CONSTANTS = ["NULL", "EVENT_NAMES", "EXPLANATIONS"];

/** The standard headers define these, and a machine `Size` may well have a state `max`. */
const LIMITS = ["", "_LEAST", "_FAST"]
  .flatMap((kind) => [8, 16, 32, 64].map((width) => `INT${kind}${width}`))
  .concat("INTPTR", "INTMAX")
  .flatMap((type) => [type, `U${type}`])
  .concat("SIZE", "PTRDIFF", "WCHAR", "WINT", "SIG_ATOMIC")
  .flatMap((type) => ["MIN", "MAX", "WIDTH"].map((limit) => `${type}_${limit}`));

export function cController(design: Design): Record<string, string> {
  const prefix = cPrefix(design.machine.name);
  const PREFIX = prefix.toUpperCase();
  const view = { ...controllerView(design, notationOf(design, prefix, PREFIX)), prefix, PREFIX };
  return {
    [`${view.stem}.h`]: render("controller/c/header", view),
    [`${view.stem}.c`]: render("controller/c/source", view),
    "bench.c": render("controller/c/bench", view),
    Makefile: render("c/Makefile", { ...view, machines: [view] }),
    "README.md": render("controller/c/README", view),
  };
}

function notationOf(design: Design, prefix: string, PREFIX: string): Notation {
  const { parameter, causes } = requestOf(design);
  const words = new Scope("ascii", [...C_WORDS, ...OWN_WORDS]);
  const fields = new Scope("ascii", C_WORDS);
  const constants = new Scope("ascii", [...OWN_CONSTANTS, ...LIMITS, `${PREFIX}_H_INCLUDED`]);

  // Public names are given first, so that no private name can change them.
  const exported = (kind: string, members: readonly string[]): string[] =>
    members.map((member) => constants.name({}, `${prefix} ${kind} ${member}`, "constant"));
  exported("cause", ["none", NO_SUCH_EVENT.name]);
  const eventNames = exported("event", parameter.type.members);
  const causeNames = exported("cause", causes.members);
  return {
    strictness: "",
    owner: "self->",
    argument: "self",
    presence: "",
    cast: (type, operand) => `(${scalarType(type)})${operand}`,
    type: scalarType,
    local: (type, name) => `const ${scalarType(type)} ${name}`,
    word: (owner, text) => words.name(owner, text, "snake"),
    constant: (owner, text) => constants.name(owner, text, "constant"),
    event: (position) => eventNames[position]!,
    cause: (position) => causeNames[position]!,
    shortened: (name) => name.replace(new RegExp(`^${PREFIX}_(EVENT|CAUSE)_(.+)`), "$1($2)"),
    fact: (fact) =>
      isVariable(fact)
        ? fields.name(fact, fact.name, "snake")
        : spell(`${prefix} ${fact.name}`, "snake", "ascii"),
    states: ({ name, members }) => ({ members: exported(name.replace(/ state$/, ""), members) }),
  };
}
