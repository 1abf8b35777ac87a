// The machine of overlapping transactions: the states of the main path, of which the slots' are a subroutine.
//
// It is one component, so the selected slot never changes while a send is under way.
import {
  allOf,
  literal,
  read,
  type Action,
  type Expression,
  type Machine,
  type Move,
  type Peer,
  type Port,
  type State,
  type Transition,
} from "../../../machine/machine.js";
import { scalar } from "../../../machine/types.js";
import { citation } from "../../../text/source.js";
import type { Flows } from "../../data/flows.js";
import { storageOf, type Storage } from "../../data/storage.js";
import type { Stance, Turn } from "../game.js";
import { agentOf, Assembly, awaiting, type Heading } from "../machine/assembly.js";
import { Conduct, isOutspoken, remaindersOf, sendsAt } from "../machine/conduct.js";
import { Backlog } from "./backlog.js";
import { Bookmark } from "./bookmark.js";
import {
  busyStances,
  drainage,
  givesToken,
  placeOf,
  precedenceOf,
  type Plan,
  type Precedence,
} from "./precedence.js";
import { isKeyed, type Role } from "./roles.js";
import { assign, Slots } from "./slots.js";
import { fleetingChannels } from "./transaction.js";
import { preceded, TransactionStates, type Context } from "./transaction-states.js";

export function overlapMachine(heading: Heading, flows: Flows, plan: Plan): Machine {
  return new MainStates(flows, plan).machine(heading);
}

const BOOL = scalar("bool");
const MAIN_PATH: Context = { isSlot: false, holdsFrom: [] };

class MainStates {
  private readonly assembly: Assembly<Context>;
  private readonly slots: Slots;
  private readonly backlog: Backlog | undefined;
  private readonly storages: readonly [main: Storage, slots: Storage];
  private readonly transactions: TransactionStates;
  private readonly busy: ReadonlySet<Stance>;
  private readonly bookmark: Bookmark;
  private readonly conducts: ReadonlyMap<Role, Conduct>;
  private readonly remainders: ReadonlyMap<Stance, readonly string[]>;

  constructor(
    flows: Flows,
    private readonly plan: Plan,
  ) {
    const { main, transaction } = plan;
    const slots = (this.slots = new Slots(plan));
    const assembly = (this.assembly = new Assembly([main, transaction]));
    const own = (keyed: boolean): Flows => ({
      ...flows,
      endpoints: new Map([...flows.endpoints].filter(([port]) => isKeyed(plan, port) === keyed)),
    });
    this.storages = [
      storageOf(own(false), main.strategy.depths, { counts: false }),
      storageOf(own(true), transaction.strategy.depths, {
        counts: false,
        bank: slots.bank,
        unbanked: fleetingChannels(transaction),
      }),
    ];

    this.conducts = new Map([plan.initiator, plan.responder].map((role) => [role, new Conduct(role.main)]));
    this.remainders = remaindersOf(main.strategy);
    this.busy = busyStances(plan);
    this.bookmark = new Bookmark(plan, slots);
    this.backlog = transaction.gate && new Backlog(plan, slots);
    const beginning = this.backlog?.joining ?? [];
    const storage = this.storages[1];
    const exit = (): number => this.exit();
    this.transactions = new TransactionStates({ plan, assembly, slots, storage, beginning, exit });
  }

  machine(heading: Heading): Machine {
    const { plan, slots, assembly } = this;
    this.entry(plan.main.strategy.stances[0]!);
    const note =
      "Follows the main path of each agent, and serves the transactions' slots whenever that waits.";
    const component = assembly.states.component("converter", note, ({ isSlot }) => Number(isSlot));

    const peer = (role: Role, isHeard?: Expression): Peer => {
      const isSpent = assembly.states.where(component, ({ holdsFrom }) => !holdsFrom.includes(role.agent));
      const { openers } = this.conducts.get(role)!;
      return { ...this.bookmark.peer(role, isHeard, isSpent), openers };
    };
    const peers = [peer(plan.initiator, this.isNothingEarly), peer(plan.responder)];
    const own = {
      enumerations: [slots.phases, this.bookmark.names],
      variables: slots.variables,
      queues: this.backlog ? [this.backlog.queue] : [],
    };
    return assembly.machine(heading, component, peers, [own, ...this.storages]);
  }

  private entry(stance: Stance): number {
    const { plan, assembly } = this;
    const label = `main ${plan.main.strategy.stances.indexOf(stance)}`;
    const state = (write: () => State): number => assembly.states.at(label, () => [write(), MAIN_PATH]);
    if (stance.kind === "listen") return state(() => this.listening(stance));
    if (givesToken(plan, stance)) return state(() => this.releasing(stance));

    const giving = (): number =>
      assembly.giving(stance, {
        label: `${label} giving`,
        context: MAIN_PATH,
        allows: this.allowed(stance),
        storage: this.storages[0],
        onward: (turn) => this.onward(stance, turn, []),
      });
    const precedence = this.busy.has(stance) ? precedenceOf(plan, stance) : undefined;
    return precedence ? state(() => this.deferring(stance, precedence, giving())) : giving();
  }

  private listening(stance: Stance): State {
    const events = stance.turns.map(({ event }) => event);
    const { name, note } = awaiting(events);
    const isBusy = this.busy.has(stance);
    const rest =
      events.length > 0 ? `${note}, and serve the open transactions` : "finish the open transactions";
    return {
      kind: "wait",
      name,
      note: isBusy ? rest : note,
      allows: this.allowed(stance),
      remainders: this.remainders.get(stance),
      transitions: this.waiting(stance, stance.turns),
    };
  }

  private deferring(stance: Stance, precedence: Precedence, target: number): State {
    const { node, span, port } = stance.turns[0]!.event;
    return {
      kind: "wait",
      name: `${node} defer ${port.signal}`,
      note: `${citation(span)}: let earlier transactions reach ${port.to} before ${port.signal}`,
      allows: this.allowed(stance),
      transitions: [{ guard: this.isClear(precedence), actions: [], target }, ...this.waiting(stance, [])],
    };
  }

  private releasing(stance: Stance): State {
    const turn = stance.turns[0]!;
    const { node, span, port } = turn.event;
    const actions = this.assembly.amidDeeds(turn.event, this.backlog!.releasing);
    return {
      kind: "wait",
      name: `${node} release ${port.signal}`,
      note: `${citation(span)}: let the next transaction go to ${port.to} once there is room`,
      transitions: [this.onward(stance, turn, actions)],
    };
  }

  /** All that can happen while the main path waits in this stance for these turns. */
  private waiting(stance: Stance, turns: readonly Turn[]): Transition[] {
    const { plan, transactions, backlog } = this;
    const isBusy = this.busy.has(stance);
    const receipts = [plan.initiator, plan.responder].map((role) => {
      const own = turns.filter(({ event }) => agentOf(event) === role.agent);
      const sequels = (isBusy ? transactions.sequels(role) : []).map((port) => ({
        trigger: { kind: "receive", port } as const,
        actions: transactions.arrival(role, port),
        target: transactions.route(role, port),
      }));
      const direct = own.filter(({ event }) => !isBusy || !transactions.early.has(event.port));
      const openings = direct.filter((turn) => this.opens(turn)).map((turn) => this.opening(stance, turn));
      const others = direct.filter((turn) => !this.opens(turn)).map((turn) => this.receipt(stance, turn));

      const all: Transition[] = [...openings, ...sequels, ...others];
      const isHeard = isBusy && role === plan.initiator ? this.isNothingEarly : undefined;
      return [role.agent, all.map((one) => ({ ...one, guard: allOf([isHeard, one.guard]) }))] as const;
    });

    const admission = isBusy &&
      backlog && { guard: backlog.isDue, ...preceded(backlog.leaving, transactions.admit()) };
    return [
      ...(admission ? [admission] : []),
      ...(isBusy ? this.catchingUp(stance, turns) : []),
      ...this.assembly.fairness.inTurn(new Map(receipts)),
    ];
  }

  /** An opening signal that also passes within transactions has been taken before anyone knew that it is one. */
  private catchingUp(stance: Stance, turns: readonly Turn[]): Transition[] {
    const { plan, transactions } = this;
    const place = placeOf(this.plan, plan.initiator, stance);
    return [...transactions.early].flatMap(([port, flag]): Transition[] => {
      const turn = turns.find(({ event }) => event.port === port);
      if (turn) {
        const guard = allOf([read(flag), this.hasRoom]);
        return [{ guard, ...preceded([assign(flag, literal(BOOL, 0))], this.beginning(stance, turn)) }];
      }
      if (!isOutspoken(place) || sendsAt(place).includes(port)) return [];
      return [{ guard: read(flag), actions: [], target: transactions.unknown(plan.initiator, port) }];
    });
  }

  private receipt(stance: Stance, turn: Turn): Transition {
    const { port } = turn.event;
    if (port === this.plan.drain)
      return { guard: this.isClear(drainage(this.plan)), ...this.onward(stance, turn, []) };

    const actions = this.assembly.taking(turn.event, this.storages[0]);
    return { trigger: { kind: "receive", port }, ...this.onward(stance, turn, actions) };
  }

  private onward(stance: Stance, turn: Turn, actions: readonly Action[]): Move {
    const next = this.after(turn);
    return { actions: [...actions, ...this.bookmark.moving(stance, next)], target: this.entry(next) };
  }

  private opening(stance: Stance, turn: Turn): Transition {
    const { port } = turn.event;
    const arrival = this.transactions.arrival(this.plan.initiator, port);
    return {
      guard: this.hasRoom,
      trigger: { kind: "receive", port },
      ...preceded(arrival, this.beginning(stance, turn)),
    };
  }

  private beginning(stance: Stance, turn: Turn): Move {
    const skipped = this.backlog ? [] : this.after(turn).turns;
    const deeds = [turn, ...skipped].flatMap(({ event }) => this.assembly.amidDeeds(event, []));
    const actions = [...deeds, ...this.bookmark.moving(stance, this.afterOpening(turn))];
    return { actions, target: this.transactions.begin(turn.event.port) };
  }

  private exit(): number {
    const { plan, assembly, busy } = this;
    const write = (): State => {
      const openings = plan.main.strategy.stances.flatMap(({ turns }) =>
        turns.filter((turn) => this.opens(turn)),
      );
      const waits = [...busy].filter((stance) => stance.kind === "listen" || precedenceOf(plan, stance));
      const pauses = new Set([...waits, ...openings.map((turn) => this.afterOpening(turn))]);
      return this.bookmark.resuming(pauses, (stance) => this.entry(stance));
    };
    return assembly.states.at("resume", () => [write(), { isSlot: true, holdsFrom: [] }]);
  }

  private isClear({ awaitsQueue, phases }: Precedence): Expression | undefined {
    const { slots, backlog } = this;
    return allOf([
      awaitsQueue ? backlog!.isClear : undefined,
      ...phases.map((phase) => slots.isNone(slots.firstIn(phase))),
    ]);
  }

  /** Or else the initiator has too many open, which is a failure. */
  private get hasRoom(): Expression | undefined {
    const { slots, plan } = this;
    const operands = [slots.isSome(slots.firstIn()), slots.isNone(slots.first(plan.initiator, false))];
    return slots.lingers ? { kind: "any", operands } : undefined;
  }

  private get isNothingEarly(): Expression | undefined {
    return allOf(
      Array.from(this.transactions.early.values(), (flag) => ({ kind: "not", operand: read(flag) })),
    );
  }

  private allowed(stance: Stance): State["allows"] {
    const allowed = new Map<string, Port[]>();
    for (const role of [this.plan.initiator, this.plan.responder]) {
      const position = role.main.places.indexOf(placeOf(this.plan, role, stance));
      const sequels = this.busy.has(stance) ? this.transactions.sequels(role) : [];
      allowed.set(role.agent, [...new Set([...this.conducts.get(role)!.allowsAt(position), ...sequels])]);
    }
    return allowed;
  }

  private opens({ event }: Turn): boolean {
    return this.plan.initiator.openers.has(event.port);
  }

  private after({ target }: Turn): Stance {
    return this.plan.main.strategy.stances[target]!;
  }

  /** Without a queue the token is given at once, and the slot's run stands for that. */
  private afterOpening(turn: Turn): Stance {
    return this.plan.transaction.gate ? this.after(turn) : this.after(this.after(turn).turns[0]!);
  }
}
