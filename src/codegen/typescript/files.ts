// The TypeScript back end. Code that depends on the machine is built with ts-morph; the rest is fixed text.
import type { Design } from "../../machine/bench.js";
import { settingOf, type Port } from "../../machine/machine.js";
import { exampleOf, membersOf } from "../members.js";
import { describeHook, describePort, outlineOf } from "../outline.js";
import { render } from "../templates.js";
import { benchStatements, type Subject } from "./bench.js";
import { declarations } from "./declarations.js";
import { messageOf, TypeScriptDialect } from "./dialect.js";
import { linkFile, linkGuide } from "./link.js";
import { machineClass } from "./machine-class.js";
import { routineTexts } from "./routines.js";
import { printSourceFile } from "./source-file.js";

export function typescriptFiles(design: Design): Record<string, string> {
  const outline = outlineOf(design);
  const members = membersOf(design).map((member) => ({
    ...member,
    ts: new TypeScriptDialect(member.machine),
  }));
  const views = members.map(guideView);
  const whole = { ...outline, machines: views, example: exampleOf(members, views) };
  return {
    ...Object.fromEntries(members.flatMap(moduleFiles)),
    "bench.ts": printSourceFile(
      [`A test bench that checks itself. ${outline.benchSummary}`, outline.ownership],
      benchStatements(design, members),
    ),
    "harness.ts": render("ts/harness", whole),
    "package.json": render("ts/package", whole),
    "tsconfig.json": render("ts/tsconfig", whole),
    "README.md": outline.isJoint ? render("ts/participants", whole) : render("ts/README", views[0]!),
  };
}

function moduleFiles({ machine, outline, ts }: Subject): [name: string, text: string][] {
  const definition = machineClass(machine, outline, ts);
  const text = printSourceFile(
    [outline.heading, outline.ownership],
    [...declarations(machine, outline, ts), definition, ...routineTexts(ts.routines)],
  );
  const files: [string, string][] = [[`${outline.stem}.ts`, text]];
  if (machine.peers.length > 0) files.push([`${outline.stem}_link.ts`, linkFile(machine, outline, ts)]);
  return files;
}

function guideView({ machine, outline, ts }: Subject): object {
  const portView = (port: Port): object => ({ name: messageOf(port, "…"), note: describePort(port) });
  return {
    ...outline,
    className: ts.className,
    link: machine.peers.length > 0 && linkGuide(machine, ts),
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
  };
}
