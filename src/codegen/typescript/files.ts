// The TypeScript back end. Code that depends on the machine is built with ts-morph; the rest is fixed text.
import type { Design } from "../../machine/bench.js";
import { settingOf, type Port } from "../../machine/machine.js";
import { describeHook, describePort, outlineOf } from "../outline.js";
import { render } from "../templates.js";
import { benchStatements } from "./bench.js";
import { declarations } from "./declarations.js";
import { camel, messageOf, TypeScriptDialect } from "./dialect.js";
import { linkFile, linkGuide } from "./link.js";
import { machineClass } from "./machine-class.js";
import { routineTexts } from "./routines.js";
import { printSourceFile } from "./source-file.js";

export function typescriptFiles(design: Design): Record<string, string> {
  const { machine } = design;
  const outline = outlineOf(design);
  const ts = new TypeScriptDialect(machine);

  const linked = machine.peers.length > 0;
  const portView = (port: Port): object => ({ name: messageOf(port, "…"), note: describePort(port) });
  const view = {
    ...outline,
    className: ts.className,
    link: linked && linkGuide(machine, ts),
    inputs: machine.inputs.map(portView),
    outputs: machine.outputs.map(portView),
    hooks: machine.hooks.map((hook) => ({
      name: ts.hook(hook),
      note: describeHook(hook),
      needed: hook.answer?.needed,
    })),
    facts: machine.facts.map((fact) => ({
      name: ts.fact(fact),
      note: fact.note,
      setter: settingOf(fact) && `${ts.fact(fact)} = …`,
    })),
    requests: machine.requests.map((request) => ({
      name: camel(request),
      example: ts.literal(request.parameter.type, 0),
    })),
  };

  const definition = machineClass(machine, outline, ts);
  return {
    [`${outline.stem}.ts`]: printSourceFile(
      [outline.heading, outline.ownership],
      [...declarations(machine, outline, ts), definition, ...routineTexts(ts.routines)],
    ),
    ...(linked && { [`${outline.stem}_link.ts`]: linkFile(machine, outline, ts) }),
    "bench.ts": printSourceFile(
      [`A test bench that checks itself. ${outline.benchSummary}`, outline.ownership],
      benchStatements(design, outline, ts),
    ),
    "harness.ts": render("ts/harness", view),
    "package.json": render("ts/package", view),
    "tsconfig.json": render("ts/tsconfig", view),
    "README.md": render("ts/README", view),
  };
}
