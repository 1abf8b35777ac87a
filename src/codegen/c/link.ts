// The C link: fixed text around tables of the machine's signals, states and peers.
import type { Failure, Machine, Port, State } from "../../machine/machine.js";
import { smallestUnsigned, valueType, widthOf, type DataType } from "../../machine/types.js";
import { leavesOf } from "../c-data.js";
import { scalarType } from "../c-family.js";
import { payloadSize } from "../frames.js";
import { awaitedFrom, describePort, signalsOf, type Signal } from "../outline.js";
import { render } from "../templates.js";
import type { CDialect } from "./dialect.js";

const PARTS = ["tables", "framing", "sides", "link", "describe"];

/** A signal's number and its payload's length may each be padded to five bytes. */
const LONGEST_HEADER = 10;
const ROW_LENGTH = 24;

export function hasLink({ peers, inputs, outputs }: Machine): boolean {
  return peers.length > 0 && inputs.length + outputs.length > 0;
}

/** `view` is the machine's, together with its `linkView`. */
export function linkFiles(stem: string, view: object): Record<string, string> {
  return {
    [`${stem}_link.h`]: render("c/link/header", view),
    [`${stem}_link.c`]: PARTS.map((part) => render(`c/link/${part}`, view)).join(""),
  };
}

export function linkView(machine: Machine, c: CDialect): object {
  const signals = signalsOf(machine);
  const members = machine.peers.map(({ name }) => name);
  const enumeration = { kind: "enumeration", name: "peer", note: "", members } as const;
  const peers = new Map(members.map((name, position) => [name, c.member(enumeration, position)]));
  const layouts = new Layouts(peers, c);
  const ports = [...machine.inputs, ...machine.outputs];
  return {
    link: `${c.prefix}_link`,
    LINK: `${c.prefix.toUpperCase()}_LINK`,
    peerType: `${c.prefix}_peer`,
    peers: machine.peers.map(({ name, mayStop, delivered }) => ({
      name,
      constant: peers.get(name),
      mayStop: c.fact(mayStop),
      delivered: c.fact(delivered),
    })),
    isAlone: peers.size === 1,
    takesMessages: machine.inputs.length > 0,
    givesMessages: machine.outputs.length > 0,
    longestFrame:
      LONGEST_HEADER + ports.reduce((most, { carries }) => Math.max(most, payloadSize(carries).most), 0),
    mostExpected: Math.max(machine.inputs.length, 1),
    frames: signals.map(({ input, output }) => ({
      name: (input ?? output)!.signal,
      sender: peers.get((input ?? output)!.from) ?? "NOBODY",
      opens: machine.peers.some(({ openers }) => output !== undefined && openers?.has(output)),
      takenAs: input ? describePort(input) : "",
      givenAs: output ? describePort(output) : "",
      taken: layouts.of(input, "from"),
      given: layouts.of(output, "to"),
    })),
    layouts: [...layouts.views.values()],
    ...statesView(machine, peers, c),
    ...rulesView(machine, signals, peers, c),
  };
}

/** Where a message keeps the fields of each type, in the order of a frame. */
class Layouts {
  readonly views = new Map<string, { name: string; fields: string[] }>();

  constructor(
    private readonly peers: ReadonlyMap<string, string>,
    private readonly c: CDialect,
  ) {}

  of(port: Port | undefined, end: "from" | "to"): string {
    const peer = port ? this.peers.get(port[end])! : "NOBODY";
    if (port?.carries === undefined) return `{${peer}, NULL, 0, 0, 0}`;

    const { name, fields } = this.viewOf(port.carries);
    const { least, most } = payloadSize(port.carries);
    return `{${peer}, ${name}, ${fields.length}, ${least}, ${most}}`;
  }

  private viewOf(type: DataType): { name: string; fields: string[] } {
    const member = this.c.data.unionMember(type);
    if (!this.views.has(member)) {
      const fields = leavesOf({ type: valueType(type), code: `value.${member}` }).map(({ type, code }) => {
        if (type.kind === "bytes") return `{BYTES, ${type.most}, AT(${code}.length), AT(${code}.data)},`;
        const width = type.kind === "scalar" ? widthOf(type.scalar) : 0;
        return width === 1 ? `{FLAG, 1, AT(${code}), 0},` : `{NUMBER, ${width / 8}, AT(${code}), 0},`;
      });
      this.views.set(member, { name: `FIELDS_OF_${member}`, fields });
    }
    return this.views.get(member)!;
  }
}

function statesView(machine: Machine, peers: ReadonlyMap<string, string>, c: CDialect): object {
  // An error prints its peer's name before the reason.
  const blame = (condition: string, { note, culprit }: Failure): object => ({
    condition,
    peer: culprit === undefined ? "NOBODY" : peers.get(culprit),
    reason: culprit === undefined ? note : note.slice(culprit.length + 1),
  });
  return {
    threads: machine.components.map((component) => ({
      slot: c.slot(component),
      labels: component.states.map(({ name }) => name),
    })),
    blames: [
      ...machine.variables.flatMap((flag) =>
        flag.halts ? blame(`self->machine.${c.slot(flag)}`, flag) : [],
      ),
      ...machine.components.flatMap((component) =>
        component.states.flatMap((state, position) =>
          state.failed ? blame(`self->machine.${c.slot(component)} == ${position}`, state) : [],
        ),
      ),
    ],
  };
}

/** The distinct things that a state says of a peer, and for each peer and component that says any, a table of them. */
function rulesView(
  { components }: Machine,
  signals: readonly Signal[],
  peers: ReadonlyMap<string, string>,
  c: CDialect,
): object {
  const numbers = new Map(signals.map(({ input }, number) => [input, number]));
  const rules = new Map([["{false, false, false, false, {0}, {0}},", 0]]);

  const setOf = (ports: readonly Port[]): string => {
    const bits = [0];
    for (const number of ports.map((port) => numbers.get(port)!)) {
      while (bits.length <= number >> 3) bits.push(0);
      bits[number >> 3]! |= 1 << (number & 7);
    }
    return `{${bits.join(", ")}}`;
  };

  // Thousands of states share a few lists of allowed signals.
  const sets = new Map<readonly Port[], string>();
  const ruleOf = (state: State, peer: string): number => {
    const allowed = state.allows?.get(peer);
    const awaits =
      state.kind === "wait" &&
      state.transitions.some(({ trigger }) => trigger?.kind === "receive" && trigger.port.from === peer);
    const remains = state.remainders?.includes(peer) ?? false;
    if (allowed === undefined && !awaits && !remains) return 0;
    if (allowed && !sets.has(allowed)) sets.set(allowed, setOf(allowed));

    const set = allowed ? sets.get(allowed)! : setOf(awaitedFrom(peer, state));
    const rule = `{${allowed !== undefined}, ${awaits}, ${remains}, ${state.attends === peer}, ${allowed ? set : "{0}"}, ${set}},`;
    if (!rules.has(rule)) rules.set(rule, rules.size);
    return rules.get(rule)!;
  };

  const rulings = [...peers].flatMap(([name, constant]) =>
    components.flatMap((component) => {
      const entries = component.states.map((state) => ruleOf(state, name));
      if (entries.every((rule) => rule === 0)) return [];

      const rows = Array.from({ length: Math.ceil(entries.length / ROW_LENGTH) }, (_, row) =>
        entries.slice(row * ROW_LENGTH, (row + 1) * ROW_LENGTH),
      );
      return {
        peer: constant,
        slot: c.slot(component),
        type: scalarType(smallestUnsigned(rules.size)),
        rows: rows.map((row) => `${row.join(", ")},`),
      };
    }),
  );
  return { rules: [...rules.keys()], rulings };
}
