// The class that a generated TypeScript module exports.
import {
  Scope,
  StructureKind,
  type ClassDeclarationStructure,
  type GetAccessorDeclarationStructure,
  type MethodDeclarationStructure,
  type OptionalKind,
  type PropertyDeclarationStructure,
  type SetAccessorDeclarationStructure,
} from "ts-morph";
import {
  answerOf,
  settingOf,
  transitionsOf,
  type Component,
  type Machine,
  type Queue,
  type Variable,
} from "../../machine/machine.js";
import { zeroOf } from "../../machine/types.js";
import type { Outline } from "../outline.js";
import { advanceBody, printExpression, printFailures } from "../statements.js";
import { askingMethods, checkMethod, isChecked } from "./checks.js";
import type { TypeScriptDialect } from "./dialect.js";
import { docs, when } from "./source-file.js";

type Property = OptionalKind<PropertyDeclarationStructure>;
type Method = OptionalKind<MethodDeclarationStructure>;

export function machineClass(
  machine: Machine,
  outline: Outline,
  ts: TypeScriptDialect,
): ClassDeclarationStructure {
  const hooks = { name: "hooks", type: ts.exported("Hooks") };
  const start = ["this.hooks = hooks;", ...when(outline.timed, "this.started = hooks.now();")];
  const hidden = <Member>(member: Member): Member => ({ ...member, scope: Scope.Private });

  return {
    kind: StructureKind.Class,
    name: ts.className,
    isExported: true,
    properties: [...bookkeeping(machine, outline, ts), ...stateProperties(machine, ts)].map(hidden),
    ctors: when(outline.calls, { parameters: [hooks], statements: start }),
    getAccessors: getters(machine, outline, ts),
    setAccessors: setters(machine, ts),
    methods: [
      ...when(isChecked(machine), checkMethod(machine, ts)),
      ...drivingMethods(machine, outline, ts),
      ...[
        ...when(outline.runs, runMethod(machine, outline, ts)),
        ...when(outline.expires, EXPIRED),
        ...askingMethods(machine, ts),
        ...machine.components.map((component) => advanceMethod(machine, component, ts)),
      ].map(hidden),
    ],
  };
}

function bookkeeping({ inputs }: Machine, outline: Outline, ts: TypeScriptDialect): Property[] {
  return [
    ...when(outline.calls, { name: "hooks", isReadonly: true, type: ts.exported("Hooks") }),
    ...when(outline.runs, { name: "busy", initializer: "false" }),
    ...when(inputs.length > 0, { name: "offered", type: `${ts.exported("Input")} | undefined` }),
    ...when(outline.clocked, { name: "edge", type: '"posedge" | "negedge" | undefined' }),
    ...when<Property>(
      outline.timed,
      { name: "started", isReadonly: true, type: "bigint" },
      { name: "now", initializer: "0n", docs: docs("Nanoseconds since the start, like every time below.") },
    ),
    ...when(outline.expires, { name: "earliest", type: "bigint | undefined", initializer: "0n" }),
  ];
}

function stateProperties({ components, variables, queues }: Machine, ts: TypeScriptDialect): Property[] {
  return [
    ...components.map((component) => ({
      name: ts.slot(component),
      type: ts.stateType(component),
      initializer: ts.state(component, component.states[0]!),
    })),
    ...variables.map((variable) => ({
      docs: docs(variable.note),
      ...storage(
        variable,
        ts.type(variable.type),
        ts.literal(variable.type, variable.initial ?? zeroOf(variable.type)),
        ts,
      ),
    })),
    ...queues.map((queue) => ({
      docs: docs(`${queue.note} At most ${queue.depth}.`),
      ...(queue.type
        ? { isReadonly: true, ...storage(queue, arrayOf(ts.type(queue.type)), "[]", ts) }
        : storage(queue, "number", "0", ts)),
    })),
  ];
}

function storage(part: Variable | Queue, type: string, zero: string, ts: TypeScriptDialect): Property {
  const name = ts.slot(part);
  if (part.bank) {
    const initializer = `Array.from({ length: ${part.bank.size} }, () => ${zero.startsWith("{") ? `(${zero})` : zero})`;
    return { name, isReadonly: true, type: arrayOf(type), initializer };
  }
  return { name, type: ["number", "bigint", "boolean"].includes(type) ? undefined : type, initializer: zero };
}

function arrayOf(type: string): string {
  return type.includes("|") ? `(${type})[]` : `${type}[]`;
}

function getters(
  machine: Machine,
  outline: Outline,
  ts: TypeScriptDialect,
): OptionalKind<GetAccessorDeclarationStructure>[] {
  const { facts, components, peers } = machine;
  const failures = printFailures(machine, ts).map(
    ({ condition, note }) => `if (${condition}) return ${JSON.stringify(note)};`,
  );
  return [
    ...when(outline.expires, {
      name: "due",
      docs: docs(
        "The time, on the clock of the hook 'now', at which a step is next needed, if there is one.",
      ),
      returnType: "bigint | undefined",
      statements: "return this.earliest === undefined ? undefined : this.started + this.earliest;",
    }),
    ...when(peers.length > 0, {
      name: "states",
      docs: docs("The state that each state machine is in."),
      returnType: "string[]",
      statements: `return [${components.map((component) => ts.place(component)).join(", ")}];`,
    }),
    ...when(failures.length > 0, {
      name: "failure",
      docs: docs("Why the machine has failed, if it has. It does not recover."),
      returnType: "string | undefined",
      statements: [...failures, "return undefined;"],
    }),
    ...facts.map((fact) => ({
      name: ts.fact(fact),
      docs: docs(fact.note),
      returnType: ts.type(answerOf(fact).type),
      statements: `return ${printExpression(answerOf(fact).value, ts)};`,
    })),
  ];
}

function setters({ facts }: Machine, ts: TypeScriptDialect): OptionalKind<SetAccessorDeclarationStructure>[] {
  return facts.flatMap((fact) => {
    const variable = settingOf(fact);
    if (variable === undefined) return [];

    const parameters = [{ name: "value", type: ts.type(variable.type) }];
    return { name: ts.fact(fact), parameters, statements: `${ts.place(variable)} = value;` };
  });
}

function drivingMethods(machine: Machine, outline: Outline, ts: TypeScriptDialect): Method[] {
  return [
    ...when(outline.runs, {
      name: "step",
      docs: docs(
        "Does all that can be done without waiting. Returns true if it broke off and should be called again.",
      ),
      returnType: "boolean",
      statements: "return !this.busy && this.run();",
    }),
    ...when(machine.inputs.length > 0, {
      name: "offer",
      docs: docs(
        "Returns true if the machine took the message; then call 'step'. Otherwise the message is still yours, " +
          "to offer again later. Within a hook nothing is taken.",
      ),
      parameters: [{ name: "message", type: ts.exported("Input") }],
      returnType: "boolean",
      statements: [
        ...when(isChecked(machine), `${ts.className}.check(message);`),
        "if (this.busy) return false;",
        "this.offered = message;",
        "try {",
        "  this.run();",
        "  return this.offered === undefined;",
        "} finally {",
        "  this.offered = undefined;",
        "}",
      ],
    }),
    ...when(outline.clocked, {
      name: "clock",
      docs: docs("Call this at each edge of the clock. It goes on as 'step' does, and returns the same."),
      parameters: [{ name: "rising", type: "boolean" }],
      returnType: "boolean",
      statements: [
        "if (this.busy) return false;",
        'this.edge = rising ? "posedge" : "negedge";',
        "return this.run();",
      ],
    }),
  ];
}

function runMethod({ inputs, components }: Machine, outline: Outline, ts: TypeScriptDialect): Method {
  const round = [
    ...when(outline.timed, "this.now = this.hooks.now() - this.started;"),
    ...when(outline.expires, "this.earliest = undefined;"),
    "moved = false;",
    ...components.map((component) => `if (this.${ts.method("advance", component)}()) moved = true;`),
    ...when(outline.clocked, "this.edge = undefined;"),
  ];
  return {
    name: "run",
    docs: docs("Lets the state machines move in turn. Returns whether any moved in the last round."),
    returnType: "boolean",
    statements: [
      ...when(inputs.length > 0, "const { offered } = this;"),
      "let moved = true;",
      "this.busy = true;",
      "try {",
      `  for (let round = 0; moved && ${inputs.length > 0 ? "this.offered === offered && " : ""}round < MOST_ROUNDS; round++) {`,
      ...round.map((line) => `    ${line}`),
      "  }",
      "} finally {",
      "  this.busy = false;",
      "}",
      ...when(outline.expires, "if (moved) this.earliest = this.now;"),
      "return moved;",
    ].join("\n"),
  };
}

const EXPIRED: Method = {
  name: "expired",
  parameters: [{ name: "at", type: "bigint" }],
  returnType: "boolean",
  statements: [
    "if (at <= this.now) return true;",
    "if (this.earliest === undefined || at < this.earliest) this.earliest = at;",
    "return false;",
  ],
};

function advanceMethod(machine: Machine, component: Component, ts: TypeScriptDialect): Method {
  const receives = transitionsOf(component).some(({ trigger }) => trigger?.kind === "receive");
  return {
    name: ts.method("advance", component),
    docs: docs(component.note),
    returnType: "boolean",
    statements: [
      ...when(receives, "const message = this.offered;"),
      advanceBody(machine, component, ts, ""),
    ].join("\n"),
  };
}
