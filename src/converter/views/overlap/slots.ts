// The bank of slots: what each remembers of its transaction, and how a slot is found by its key.
import {
  compare,
  literal,
  read,
  type Action,
  type Bank,
  type Expression,
  type Port,
  type Variable,
} from "../../../machine/machine.js";
import {
  scalar,
  smallestUnsigned,
  type Enumeration,
  type Scalar,
  type ValueType,
} from "../../../machine/types.js";
import { distinct } from "../../data/parts.js";
import { awaiting } from "../machine/assembly.js";
import { fits, keyIn, keyType, widenedKey } from "../machine/keys.js";
import type { Plan } from "./precedence.js";
import type { Role } from "./roles.js";
import { restsWhere, type Phase } from "./transaction.js";

const BOOL = scalar("bool");
const FREE = 0;

export class Slots {
  readonly bank: Bank;
  readonly phases: Enumeration;
  readonly phase: Variable;
  readonly variables: Variable[] = [];
  /** A slot may still be busy when the initiator has finished with it, and uses its key again. */
  readonly lingers: boolean;
  /** The responder's key, where that is not the initiator's. */
  readonly number: Variable | undefined;
  /** How many are open at the responder, where that is limited. */
  readonly load: Variable | undefined;

  private readonly resting: readonly Phase[];
  private readonly open = new Map<Role, Variable>();
  private readonly keys = new Map<Role, Variable>();

  constructor(private readonly plan: Plan) {
    const { initiator, responder, transaction } = plan;
    const size = initiator.most;
    const counting = scalar(smallestUnsigned(size));
    this.bank = {
      size,
      index: this.variable("slot", counting, "The slot of the transaction that is being served."),
    };
    this.resting = restsWhere(transaction, () => true);
    this.lingers = this.resting.some(({ isOpenAtInitiator }) => !isOpenAtInitiator);

    const names = new Set(["free"]);
    const members = this.resting.map(({ stance }) =>
      distinct(awaiting(stance.turns.map(({ event }) => event)).name, names),
    );
    this.phases = {
      kind: "enumeration",
      name: "phase",
      note: "What a transaction waits for.",
      members: ["free", ...members],
      isInternal: true,
    };
    this.phase = this.variable("phase", this.phases, "What the slot's transaction waits for.", this.bank);
    for (const role of [initiator, responder]) {
      const note = `Whether the slot's transaction is open at ${role.agent}.`;
      this.open.set(role, this.variable(`open at ${role.agent}`, BOOL, note, this.bank));
    }

    const [own, other] = [typeOfKey(initiator)!, typeOfKey(responder)];
    const isPassed = other !== undefined && fits(own, other) && !this.lingers;
    this.keys.set(initiator, this.keyVariable(initiator, own));
    if (other)
      this.keys.set(
        responder,
        isPassed && own === other ? this.keys.get(initiator)! : this.keyVariable(responder, other),
      );
    this.number = isPassed ? undefined : this.keys.get(responder);

    const note = `How many transactions are open at ${responder.agent}.`;
    if (responder.most < size) this.load = this.variable(`${responder.agent} load`, counting, note);
  }

  variable(name: string, type: ValueType, note: string, bank?: Bank): Variable {
    this.variables.push({ name, type, note, bank });
    return this.variables.at(-1)!;
  }

  keyOf(role: Role): Expression | undefined {
    const variable = this.keys.get(role);
    return variable && read(variable);
  }

  /** Selects the slot to which a message belongs, or else `isLost` holds. */
  select(role: Role, port: Port): Action {
    const value = role.key
      ? this.withKey(role, keyIn(port, role.key, { kind: "received" }))
      : this.first(role, true);
    return assign(this.bank.index, value);
  }

  get isLost(): Expression {
    return this.isNone(read(this.bank.index));
  }

  isNone(slot: Expression): Expression {
    return compare(slot, "==", literal(this.bank.index.type, this.bank.size));
  }

  isSome(slot: Expression): Expression {
    return compare(slot, "<", literal(this.bank.index.type, this.bank.size));
  }

  withKey(role: Role, value: Expression): Expression {
    return { kind: "find", variable: this.keys.get(role)!, value, among: this.open.get(role)! };
  }

  first(role: Role, isOpen: boolean): Expression {
    return { kind: "find", variable: this.open.get(role)!, value: literal(BOOL, Number(isOpen)) };
  }

  /** The first slot that rests in this phase, or without one, that is free. */
  firstIn(phase?: Phase): Expression {
    return { kind: "find", variable: this.phase, value: literal(this.phases, this.numberOf(phase)) };
  }

  isIn(phase: Phase): Expression {
    return compare(read(this.phase), "==", literal(this.phases, this.numberOf(phase)));
  }

  /** Takes a free slot for the transaction that this message begins. */
  claim(port: Port, message: Expression): Action[] {
    const { initiator, responder } = this.plan;
    const [own, other] = [this.keys.get(initiator)!, this.keys.get(responder)];
    const actions = [
      assign(this.bank.index, this.firstIn()),
      assign(own, keyIn(port, initiator.key!, message)),
    ];
    if (other && other !== own && !this.number)
      actions.push(assign(other, widenedKey(read(own), typeOfKey(initiator)!, typeOfKey(responder)!)));
    return actions;
  }

  /** The book-keeping of a slot that moves on. It comes from no phase when it has just been claimed. */
  passing(from: Phase | undefined, to: Phase): Action[] {
    const { initiator, responder } = this.plan;
    const actions: Action[] = [];
    if ((from?.isOpenAtInitiator ?? false) !== to.isOpenAtInitiator)
      actions.push(assign(this.open.get(initiator)!, literal(BOOL, Number(to.isOpenAtInitiator))));

    const isOpen = to.atResponder === "open";
    if ((from?.atResponder === "open") !== isOpen) {
      actions.push(assign(this.open.get(responder)!, literal(BOOL, Number(isOpen))));
      if (this.load) actions.push({ kind: "count", variable: this.load, by: isOpen ? 1 : -1 });
    }
    if (to.rests || to.isOver) actions.push(assign(this.phase, literal(this.phases, this.numberOf(to))));
    return actions;
  }

  private numberOf(phase: Phase | undefined): number {
    return phase?.rests ? this.resting.indexOf(phase) + 1 : FREE;
  }

  private keyVariable({ agent, key }: Role, type: Scalar): Variable {
    return this.variable(
      `${agent} ${key}`,
      scalar(type),
      `The '${key}' by which ${agent} knows the slot's transaction.`,
      this.bank,
    );
  }
}

export function typeOfKey({ key, ports }: Role): Scalar | undefined {
  return key === undefined ? undefined : keyType([...ports][0]!, key);
}

export function assign(variable: Variable, value: Expression): Action {
  return { kind: "assign", variable, value };
}
