// The TypeScript link: fixed text around tables of the machine's signals and peers.
import { failuresOf } from "../../machine/failures.js";
import type { Machine, Peer, Port } from "../../machine/machine.js";
import {
  typeText,
  valueType,
  widthOf,
  type DataType,
  type Scalar,
  type Structure,
} from "../../machine/types.js";
import { compoundKey, isCompound } from "../compounds.js";
import { payloadSize } from "../frames.js";
import { Scope } from "../identifiers.js";
import { awaitedFrom, signalsOf, type Outline } from "../outline.js";
import { render } from "../templates.js";
import { isChecked } from "./checks.js";
import { camel, type TypeScriptDialect } from "./dialect.js";
import { when } from "./source-file.js";
import { assembled, keyOf, partsOf } from "./values.js";

const PARTS = ["interface", "types", "tables", "framing", "streams", "peer", "faults", "link"];

/** What a frame of a user's codec may take beyond the longest payload. */
const SPARE_BYTES = 2 ** 20;

type Part = Exclude<DataType, Structure>;

export function linkFile(machine: Machine, outline: Outline, ts: TypeScriptDialect): string {
  const layouts = new Layouts(ts);
  const numbers = new Map<Port | undefined, number>();
  const signals = signalsOf(machine).map(({ input, output }, number) => {
    const { from, to, signal } = (input ?? output)!;
    numbers.set(input, number);
    return [
      ...Object.entries({ number, from, to, signal }).map(
        ([key, value]) => `${key}: ${JSON.stringify(value)}`,
      ),
      ...(input ? [`taken: ${layouts.of(input.carries)}`] : []),
      ...(output ? [`given: ${layouts.of(output.carries)}`] : []),
      ...when(
        machine.peers.some(({ openers }) => output !== undefined && openers?.has(output)),
        "opens: true",
      ),
    ].join(", ");
  });

  const present = { Input: machine.inputs.length > 0, Output: machine.outputs.length > 0 };
  const messages = Object.entries(present);
  const failures = failuresOf(machine);
  const longestPayload = layouts.views.reduce((longest, { most }) => Math.max(longest, most), 0);
  const view = {
    ...outline,
    className: ts.className,
    prefix: ts.exported(""),
    imports: [
      ...when(outline.calls, `${ts.exported("Hooks")} as Hooks`),
      ...messages.flatMap(([name, exists]) => when(exists, `${ts.exported(name)} as ${name}`)),
      ...layouts.records,
    ],
    absent: messages.flatMap(([name, exists]) => when(!exists, name)),
    peerUnion: machine.peers.map(({ name }) => JSON.stringify(name)).join(" | "),
    hooks: machine.hooks.length > 0,
    needsHooks: machine.hooks.some(({ answer }) => answer?.needed),
    hookList: machine.hooks.map((hook) => `["${ts.hook(hook)}", ${hook.answer?.needed ?? false}]`).join(", "),
    checked: isChecked(machine),
    layouts: layouts.views,
    signals,
    peers: machine.peers.map((peer) => ({
      name: JSON.stringify(peer.name),
      mayStop: ts.fact(peer.mayStop),
      delivered: ts.fact(peer.delivered),
      faults: failures.flatMap(({ note, culprit }) => (culprit === peer.name ? JSON.stringify(note) : [])),
      rules: rulesOf(peer, machine, numbers, ts),
    })),
    longestPayload,
    longestFrame: longestPayload + SPARE_BYTES,
  };
  return PARTS.map((part) => render(`ts/link/${part}`, view)).join("");
}

/** What the README says of the link. */
export function linkGuide(machine: Machine, ts: TypeScriptDialect): object {
  const needed = machine.hooks.filter(({ answer }) => answer?.needed);
  return {
    name: ts.exported("Link"),
    streams: machine.peers
      .map(({ name }) => `${keyOf(name)}: ${camel({ name: `${name} socket` })}`)
      .join(", "),
    needed: needed.map((hook) => `${ts.hook(hook)}: myAnswer`).join(", "),
    signals: signalsOf(machine).map(({ input, output }) => {
      const { from, to, signal } = (input ?? output)!;
      return `${from} -> ${to}: ${signal}`;
    }),
  };
}

/** One rule for each group of a component's states that are alike in what they allow the peer and await from it. */
function rulesOf(
  peer: Peer,
  { components }: Machine,
  numbers: ReadonlyMap<Port | undefined, number>,
  ts: TypeScriptDialect,
): string[] {
  const listed = (ports: readonly Port[]): string =>
    `[${[...new Set(ports)].map((port) => numbers.get(port)).join(", ")}]`;
  const groups = new Map<string, string[]>();
  components.forEach((component, position) => {
    for (const state of component.states) {
      const allowed = state.allows?.get(peer.name);
      const awaited = awaitedFrom(peer.name, state);
      const remains = state.remainders?.includes(peer.name) ?? false;
      if (!allowed && awaited.length === 0 && !remains) continue;

      const rule = [
        `of: ${position}`,
        ...(allowed ? [`allows: ${listed(allowed)}`] : []),
        `awaits: ${listed(awaited)}`,
        ...when(remains, "remains: true"),
        ...when(state.attends === peer.name, "attends: true"),
      ].join(", ");
      if (!groups.has(rule)) groups.set(rule, []);
      groups.get(rule)!.push(ts.state(component, state));
    }
  });
  return Array.from(groups, ([rule, states]) => `${rule}, states: new Set([${states.join(", ")}])`);
}

/** How each type that a port carries lies in a frame of the default framing. */
class Layouts {
  readonly views: {
    name: string;
    least: number;
    most: number;
    type?: string;
    read?: string;
    write?: string[];
  }[] = [];
  /** Imported under names of their own, since a record's may be one that the link exports. */
  readonly records: string[] = [];

  private readonly scope = new Scope("unicode");

  constructor(private readonly ts: TypeScriptDialect) {}

  of(carries: DataType | undefined): string {
    const isRecord = typeof carries === "object" && carries.kind === "record";
    const words = isRecord ? carries.name : carries ? typeText(carries) : "no value";
    const name = this.scope.name(
      isCompound(carries) ? compoundKey(carries) : words,
      `layout of ${words}`,
      "constant",
    );
    if (this.views.some((view) => view.name === name)) return name;

    let type = carries && this.ts.type(valueType(carries));
    if (isRecord) {
      this.records.push(`${type} as ${type}Value`);
      type += "Value";
    }
    this.views.push({
      name,
      ...payloadSize(carries),
      type,
      read: carries && (isRecord ? `(${assembled(carries, reading)})` : assembled(carries, reading)),
      write: carries && partsOf(carries, "value").map(({ code, type }) => writing(type, code)),
    });
    return name;
  }
}

function reading(type: Part): string {
  if (typeof type === "object") return `frame.bytes(${type.most})`;
  if (type === "bool") return "frame.flag()";
  return `frame.next(${widthOf(type) / 8}).get${accessorOf(type)}(0${orderOf(type)})`;
}

function writing(type: Part, code: string): string {
  if (typeof type === "object") return `frame.bytes(${code});`;
  if (type === "bool") return writing("u8", `Number(${code})`);
  return `frame.view.set${accessorOf(type)}(frame.next(${widthOf(type) / 8}), ${code}${orderOf(type)});`;
}

/** What a DataView calls the type. */
function accessorOf(type: Scalar): string {
  if (type.startsWith("f")) return `Float${widthOf(type)}`;
  return `${widthOf(type) === 64 ? "Big" : ""}${type.startsWith("u") ? "Uint" : "Int"}${widthOf(type)}`;
}

function orderOf(type: Scalar): string {
  return widthOf(type) === 8 ? "" : ", true";
}
