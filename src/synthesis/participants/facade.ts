// What a participant's code shows its user: ports, and a hook for each payload, message, action and decision.
import type { Hook, Port } from "../../machine/machine.js";
import { scalar, valueType, type DataType, type Enumeration } from "../../machine/types.js";
import { describeBranch } from "../../scenario/hmsc.js";
import { endsOf, OUTSIDE, type MscEvent, type Passing } from "../../scenario/msc.js";
import { Namer, spokenWords } from "../../scenario/spelling.js";
import { citation } from "../../text/source.js";
import type { Stage } from "./behaviour.js";
import { wordsOfBranch } from "./edits.js";
import type { Decision, Step } from "./steps.js";

export interface Signal {
  /** What its hooks are named after. */
  readonly word: string;
  readonly carries: DataType | undefined;
  /** Nobody has said what it carries, so it is bytes that the user need not supply. */
  readonly isOpaque: boolean;
}

export interface Gate {
  readonly port: Port;
  /** Gives an output's payload, or is told of an input. An output without a payload has none. */
  readonly hook: Hook | undefined;
}

export class Facade {
  /** By `keyOf`. */
  readonly inputs = new Map<string, Gate>();
  readonly outputs = new Map<string, Gate>();
  readonly actions = new Map<string, Hook>();
  readonly decisions = new Map<string, { readonly hook: Hook; readonly options: Enumeration }>();
  /** Is asked before each send. Its enumeration lists the outputs in order. */
  readonly holding: { readonly hook: Hook; readonly messages: Enumeration } | undefined;

  /** The timers that the diagram gives no duration, which the user has to run. */
  private readonly untimed: ReadonlySet<string>;
  private readonly names = new Namer();

  constructor(
    readonly agent: string,
    stages: readonly Stage[],
    private readonly signalOf: (label: string) => Signal,
  ) {
    const all = stages.flatMap(({ moves }) => moves.map(({ step }) => step));
    const timed = new Set(all.flatMap((step) => (step.kind === "set" ? step.name : [])));
    this.untimed = new Set(
      all.flatMap((step) => {
        const isUnknown =
          step.kind === "set"
            ? step.duration === undefined
            : step.kind === "timeout" && !timed.has(step.name);
        return isUnknown && step.kind !== "decide" ? step.name : [];
      }),
    );

    const steps = all.map((step) => this.performed(step));
    const peers = new Map<string, Set<string>>();
    for (const step of steps) {
      if (step.kind === "send" || step.kind === "receive")
        peers.set(
          `${step.kind} ${step.name}`,
          (peers.get(`${step.kind} ${step.name}`) ?? new Set<string>()).add(step.peer),
        );
    }
    const words: string[] = [];
    for (const step of steps) {
      if (step.kind === "decide") this.addDecision(step.decision);
      else if (step.kind === "do") this.addAction(step);
      else if ((step.kind === "send" || step.kind === "receive") && !this.gatesOf(step).has(keyOf(step))) {
        const peer =
          peers.get(`${step.kind} ${step.name}`)!.size > 1
            ? ` ${step.kind === "send" ? "to" : "from"} ${step.peer}`
            : "";
        const word = this.signalOf(step.name).word + peer;
        this.gatesOf(step).set(keyOf(step), this.gateFor(step, word));
        if (step.kind === "send") words.push(word);
      }
    }
    this.holding = words.length > 0 ? holdingOf(words) : undefined;
  }

  get hooks(): Hook[] {
    return [
      ...[...this.inputs.values(), ...this.outputs.values()].flatMap(({ hook }) => hook ?? []),
      ...this.actions.values(),
      ...Array.from(this.decisions.values(), ({ hook }) => hook),
      ...(this.holding ? [this.holding.hook] : []),
    ];
  }

  /** A timer that the user runs is started and stopped by actions, and its timeout is a message from outside. */
  performed(step: Step): Step {
    if (step.kind !== "set" && step.kind !== "reset" && step.kind !== "timeout") return step;
    if (!this.untimed.has(step.name)) return step;

    const { agent, name, span } = step;
    if (step.kind === "timeout")
      return { kind: "receive", agent, peer: OUTSIDE, name: `${name} timeout`, span };
    return { kind: "do", agent, name: `${step.kind === "set" ? "start" : "stop"} ${name}`, span };
  }

  gateOf(event: Passing): Gate {
    return this.gatesOf(event).get(keyOf(event))!;
  }

  private gatesOf({ kind }: Passing): Map<string, Gate> {
    return kind === "send" ? this.outputs : this.inputs;
  }

  private gateFor(event: Passing, word: string): Gate {
    const { kind, name, peer, span } = event;
    const { carries, isOpaque } = this.signalOf(name);
    const port = { ...endsOf(event), signal: name, carries };
    const type = carries && valueType(carries);
    if (kind === "receive") {
      const note = `Handles '${name}' from ${peer}, when its turn has come (${citation(span)}).`;
      return {
        port,
        hook: {
          name: this.names.name(`on ${word}`),
          note,
          parameters: type ? [{ name: "payload", type }] : [],
        },
      };
    }

    const note = `Gives the payload of '${name}' to ${peer} (${citation(span)}).`;
    const answer = type && { type, fallback: undefined, needed: !isOpaque };
    return { port, hook: answer && { name: this.names.name(`make ${word}`), note, parameters: [], answer } };
  }

  private addAction({ name, span }: MscEvent): void {
    if (this.actions.has(name)) return;
    const note = `Does '${name}' (${citation(span)}).`;
    this.actions.set(name, {
      name: this.names.name(`do ${shortened(name)}`),
      note,
      parameters: [],
      advisory: true,
    });
  }

  private addDecision({ key, choice, options }: Decision): void {
    if (this.decisions.has(key)) return;

    const guards = options.flat().map(({ guard }) => guard);
    const topic = shortened(guards.find(Boolean) ?? choice.kind.replace(/alt|graph/, "branch"));
    const members = new Namer();
    const memberOf = ([branch]: Decision["options"][number], k: number): string => {
      if (choice.kind === "loop") return branch!.isBypass ? "leave" : "again";
      if (choice.kind === "opt" || choice.kind === "break") return branch!.isBypass ? "skip" : "enter";
      return members.name(branch!.guard === "" ? `branch ${k + 1}` : wordsOfBranch(choice, branch!));
    };

    const name = this.names.name(`choose ${topic}`);
    const ways = options.map((branches) =>
      branches.map((branch) => describeBranch(choice, branch)).join(" and "),
    );
    const note = `The choice at ${citation(choice.span)}.`;
    const of = {
      kind: "enumeration",
      name: `${name.slice("choose ".length)} choice`,
      note,
      members: options.map(memberOf),
    } as const;
    const answer = { type: { kind: "optional", of } as const, fallback: undefined, needed: true };
    const question = `Chooses between ${ways.join(", or ")} (${citation(choice.span)}). No answer puts that off until a later step.`;
    this.decisions.set(key, { hook: { name, note: question, parameters: [], answer }, options: of });
  }
}

export function keyOf({ peer, name }: Passing): string {
  return JSON.stringify([peer, name]);
}

const MOST_WORDS = 6;

function shortened(text: string): string {
  return spokenWords(text).slice(0, MOST_WORDS).join(" ") || "unnamed";
}

function holdingOf(words: readonly string[]): Facade["holding"] {
  const namer = new Namer();
  const members = words.map((word) => namer.name(word));
  const messages = {
    kind: "enumeration",
    name: "outgoing",
    note: "The messages that it sends.",
    members,
  } as const;
  const hook = {
    name: "hold back",
    note: "Whether a message whose turn has come is to wait, as for a payload that is not ready. It is asked again in each step.",
    parameters: [{ name: "outgoing", type: messages }],
    answer: { type: scalar("bool"), fallback: undefined, needed: false },
  };
  return { hook, messages };
}
