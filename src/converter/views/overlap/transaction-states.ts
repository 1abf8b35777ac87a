// The states in which a slot runs its transaction, from the message that wakes it until it rests again.
import {
  compare,
  allOf,
  read,
  type Action,
  type Expression,
  type Move,
  type Port,
  type State,
  type Transition,
  type Variable,
} from "../../../machine/machine.js";
import { isWide, scalar, valueType } from "../../../machine/types.js";
import { citation } from "../../../text/source.js";
import type { Storage } from "../../data/storage.js";
import type { Turn } from "../game.js";
import type { Assembly } from "../machine/assembly.js";
import { keyLiteral, largestKey, widenedKey } from "../machine/keys.js";
import { failure } from "../machine/states.js";
import type { Plan } from "./precedence.js";
import type { Role } from "./roles.js";
import { assign, typeOfKey, type Slots } from "./slots.js";
import { restsWhere, type Phase } from "./transaction.js";

export interface Context {
  readonly isSlot: boolean;
  /** The agents of which the running slot has something to hand on. */
  readonly holdsFrom: readonly string[];
}

export interface Subroutine {
  readonly plan: Plan;
  readonly assembly: Assembly<Context>;
  readonly slots: Slots;
  readonly storage: Storage;
  /** The state that goes back to the main path. */
  exit(): number;
  /** What is done for a transaction as it begins. */
  readonly beginning: readonly Action[];
}

export class TransactionStates {
  /** For an opening signal that also passes later: it has come, and the main path has yet to see it. */
  readonly early = new Map<Port, Variable>();

  private readonly kept = new Map<Port, Variable>();
  private readonly nextNumber: Variable | undefined;

  constructor(private readonly parts: Subroutine) {
    const { plan, slots, storage } = parts;
    const { initiator, responder } = plan;
    for (const port of [...initiator.ports, ...responder.ports]) {
      const turns = this.turnsOn(port);
      const opens = initiator.openers.has(port);
      if (opens || turns.some(({ turn }) => storage.taking(port, turn.event.again).actions.length > 0)) {
        const note = `The last '${port.signal}' from ${port.from}, until its slot is known.`;
        if (port.carries)
          this.kept.set(
            port,
            slots.variable(`${port.signal} from ${port.from}`, valueType(port.carries), note),
          );
      }
      if (opens && turns.length > 0) {
        const note = `The last '${port.signal}' begins a transaction, which has no slot yet.`;
        this.early.set(port, slots.variable(`${port.signal} is new`, scalar("bool"), note));
      }
    }

    const type = typeOfKey(responder);
    const note = `The '${responder.key}' to try first for the next transaction.`;
    if (slots.number)
      this.nextNumber = slots.variable(`next ${responder.key}`, scalar(isWide(type!) ? "u16" : type!), note);
  }

  /** What the agent may send within an open transaction. */
  sequels({ ports }: Role): Port[] {
    return [...ports].filter((port) => this.turnsOn(port).length > 0);
  }

  /** What is done with a keyed message as it comes. */
  arrival(role: Role, port: Port): Action[] {
    const kept = this.kept.get(port);
    return [...(kept ? [assign(kept, { kind: "received" })] : []), this.parts.slots.select(role, port)];
  }

  /** After `arrival`, for a message that may belong to an open transaction. */
  route(role: Role, port: Port): number {
    const { slots, assembly, storage } = this.parts;
    return this.state(`route ${role.agent} ${port.to} ${port.signal}`, [port.from], () => {
      const turns = this.turnsOn(port);
      const kept = this.kept.get(port);
      const early = this.early.get(port);
      const lost: Move = early
        ? { actions: [assign(early, keyLiteral("bool", 1))], target: this.parts.exit() }
        : { actions: [], target: this.unknown(role, port) };
      const takings = turns.map(({ phase, turn }): Transition => {
        const storing = assembly.taking(turn.event, storage, kept && read(kept));
        return { guard: slots.isIn(phase), ...preceded(storing, this.onward(phase, turn)) };
      });

      const { node, span } = turns[0]!.turn.event;
      const untimely = `sent '${port.signal}' where its transaction does not allow it`;
      return {
        kind: "wait",
        name: `${node} take ${port.signal}`,
        note: `${citation(span)}: let the transaction of this ${port.signal} go on`,
        transitions: [
          { guard: slots.isLost, ...lost },
          ...takings,
          { actions: [], target: this.failure(`untimely ${port.signal}`, role.agent, untimely) },
        ],
      };
    });
  }

  /** After `arrival`, for a message that begins a transaction. Either a slot is free, or the initiator is at fault. */
  begin(port: Port): number {
    const { plan, slots, assembly, storage, beginning } = this.parts;
    const { initiator, transaction } = plan;
    return this.state(`begin ${port.to} ${port.signal}`, [port.from], () => {
      const turn = transaction.openings.find(({ event }) => event.port === port)!;
      const message = read(this.kept.get(port)!);
      const actions = [
        ...slots.claim(port, message),
        ...assembly.taking(turn.event, storage, message),
        ...beginning,
      ];
      const onward = this.onward(undefined, turn);

      const { agent, key, most } = initiator;
      const doubled = (): Transition => ({
        guard: slots.isSome(read(slots.bank.index)),
        actions: [],
        target: this.failure(
          `doubled ${key}`,
          agent,
          `began a transaction with the '${key}' of one that is still open`,
        ),
      });
      const excess: Transition = {
        guard: slots.isNone(slots.first(initiator, false)),
        actions: [],
        target: this.failure(
          "too many transactions",
          agent,
          `began more transactions at once than its view's ${most}`,
        ),
      };
      return {
        kind: "wait",
        name: `${turn.event.node} begin ${port.signal}`,
        note: `${citation(turn.event.span)}: give the transaction of this ${port.signal} a slot`,
        transitions: [
          ...(this.early.has(port) ? [] : [doubled()]),
          excess,
          preceded(
            actions,
            transaction.gate ? onward : this.numbered(`begun ${port.to} ${port.signal}`, onward),
          ),
        ],
      };
    });
  }

  /** The selected slot has come to the head of the queue, and the responder has room. */
  admit(): Move {
    const { plan, slots } = this.parts;
    const admitting = (): State => {
      const turns = this.turnsOn(plan.transaction.gate!);
      return {
        kind: "wait",
        name: "admit",
        note: `${citation(plan.responder.span)}: ${plan.responder.agent} has room for the oldest transaction that waits`,
        transitions: turns.map(({ phase, turn }, position) => ({
          guard: position < turns.length - 1 ? slots.isIn(phase) : undefined,
          ...this.onward(phase, turn),
        })),
      };
    };
    return this.numbered("admitted", { actions: [], target: this.state("admit", [], admitting) });
  }

  unknown({ agent, key }: Role, port: Port): number {
    const fault = key ? `whose '${key}' is that of no open transaction` : "while it had no transaction open";
    return this.failure(`stray ${port.signal}`, agent, `sent a '${port.signal}' ${fault}`);
  }

  /** Finds the responder a key of its own. Fewer than it may have are in use, so one round of them is enough. */
  private numbered(label: string, onward: Move): Move {
    const { plan, slots } = this.parts;
    const { responder, initiator } = plan;
    const next = this.nextNumber;
    if (next === undefined) return onward;

    const type = typeOfKey(responder)!;
    const narrow = isWide(type) ? "u16" : type;
    const count = Math.min(responder.most, initiator.most);
    const first = count > largestKey(type) ? 0 : 1;
    const key = widenedKey(read(next), narrow, type);
    const isValid = first > 0 ? compare(read(next), "!=", keyLiteral(narrow, 0)) : undefined;
    const self = this.state(label, [initiator.agent], (): State => ({
      kind: "wait",
      name: `choose ${responder.key}`,
      note: `${citation(responder.span)}: find a number that ${responder.agent} has in no open transaction`,
      transitions: [
        {
          guard: allOf([isValid, slots.isNone(slots.withKey(responder, key))]),
          ...preceded([assign(slots.number!, key)], onward),
        },
        {
          guard: compare(read(next), "==", keyLiteral(narrow, first + count - 1)),
          actions: [assign(next, keyLiteral(narrow, first))],
          target: self,
        },
        { actions: [{ kind: "count", variable: next, by: 1 }], target: self },
      ],
    }));
    return { actions: [], target: self };
  }

  private onward(from: Phase | undefined, { target }: Turn): Move {
    const { plan, slots, assembly, storage } = this.parts;
    const phase = plan.transaction.phases.get(target)!;
    const actions = slots.passing(from, phase);
    if (phase.rests || phase.isOver) return { actions, target: this.parts.exit() };

    const key = ({ to }: Port): Expression | undefined =>
      slots.keyOf(to === plan.initiator.agent ? plan.initiator : plan.responder);
    const context = { isSlot: true, holdsFrom: phase.stance.holdsFrom };
    const setting = {
      label: `slot ${target}`,
      context,
      storage,
      key,
      onward: (turn: Turn) => this.onward(phase, turn),
    };
    return { actions, target: assembly.giving(phase.stance, setting) };
  }

  private turnsOn(port: Port): { phase: Phase; turn: Turn }[] {
    return restsWhere(this.parts.plan.transaction, () => true).flatMap((phase) =>
      phase.stance.turns.flatMap((turn) => (turn.event.port === port ? { phase, turn } : [])),
    );
  }

  private failure(name: string, culprit: string, deed: string): number {
    const note = `${culprit} ${deed}`;
    return this.state(note, [], () => failure(name, note, culprit));
  }

  private state(label: string, holdsFrom: readonly string[], write: () => State): number {
    return this.parts.assembly.states.at(label, () => [write(), { isSlot: true, holdsFrom }]);
  }
}

export function preceded(actions: readonly Action[], move: Move): Move {
  return { actions: [...actions, ...move.actions], target: move.target };
}
