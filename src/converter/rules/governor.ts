// The guards, tables and states by which a converter's machine keeps to its regime.
//
// The sequencer plans ahead: `rule state` is what the rules will remember once all that it has entered has passed.
// It puts the watched messages of one part in order, and `turn` then lets them pass one at a time. So no two are ever
// on offer together, and it does not matter that a send cannot be withdrawn.
import {
  allOf,
  compare,
  literal,
  read,
  type Action,
  type Component,
  type Expression,
  type Field,
  type Hook,
  type Port,
  type Records,
  type State,
  type Transition,
  type Variable,
} from "../../machine/machine.js";
import { scalar, smallestUnsigned, type Enumeration } from "../../machine/types.js";
import { citation } from "../../text/source.js";
import { awaitsSign, type Move, type Position } from "./arena.js";
import type { Turn } from "./orders.js";
import type { Regime } from "./regime.js";

type Exit = Omit<Transition, "target">;

/** For the rule states that a decision can meet. */
type Column = ReadonlyMap<number, number>;

export class Governor {
  readonly tables: Records[] = [];
  readonly overruled: Hook;

  private readonly state: Variable;
  private readonly turn: Variable;
  private readonly turns: Records;
  /** The first row of each order, by `keyOf`. */
  private readonly rows = new Map([["", 0]]);
  /** The rule state of each memory that the strategy meets. */
  private readonly states = new Map<number, number>();
  private readonly positions = new Map<number, Position[]>();
  /** Some decision depends on the rule state. Otherwise it need not be kept. */
  private readonly isRemembering: boolean;
  private readonly used = new Set<Variable | Hook>();

  constructor(
    private readonly regime: Regime,
    private readonly nodeNames: Enumeration,
  ) {
    const rows = [{ note: "no turn is due", values: [0] }];
    for (const [position, moves] of regime.strategy) {
      if (!this.states.has(position.memory)) this.states.set(position.memory, this.states.size);
      if (!this.positions.has(position.decision)) this.positions.set(position.decision, []);
      this.positions.get(position.decision)!.push(position);

      const turns = regime.decisions[position.decision]!.kind === "enter" ? (moves[0]?.turns ?? []) : [];
      if (this.rows.has(keyOf(turns))) continue;
      this.rows.set(keyOf(turns), rows.length);
      for (const turn of turns) rows.push({ note: noteOn(turn), values: [this.numberOf(turn)] });
      rows.push(rows[0]!);
    }

    this.isRemembering = [...this.positions.values()].some(
      (positions) => new Set(positions.map((position) => conductAt(position, regime))).size > 1,
    );
    this.state = counter(
      "rule state",
      this.states.size,
      "What the rules remember, once all that was entered has passed.",
    );
    this.turn = counter("turn", rows.length, "The row of the table of turns that is due.");
    const fields = [counter("agent", regime.plan.scenario.agents.length, "")];
    const note = "Orders of the signals that the rules name: the agent whose turn it is, from 1.";
    this.turns = { kind: "records", name: "turns", note, fields, rows };
    if (rows.length > 1) this.tables.push(this.turns);

    this.overruled = {
      name: "on overruled",
      note: "The rules do not let the node that was 'chosen' follow 'after' now, so the converter goes another way.",
      parameters: ["after", "chosen"].map((name) => ({ name, type: nodeNames })),
      advisory: true,
    };
  }

  /** Like the tables, these are complete once the components have been made. */
  get variables(): Variable[] {
    return [this.state, this.turn].filter((variable) => this.used.has(variable));
  }

  get hooks(): Hook[] {
    return this.used.has(this.overruled) ? [this.overruled] : [];
  }

  /** For a transition of a thread. */
  passing(transition: Transition): Transition {
    const { guard, trigger, actions } = transition;
    if (trigger === undefined || trigger.kind === "timeout" || !this.regime.monitor.watched.has(trigger.port))
      return transition;

    const agent = trigger.kind === "send" ? trigger.port.to : trigger.port.from;
    const isDue = this.isTurnOf(this.regime.plan.scenario.agents.indexOf(agent) + 1);
    const passed: Action[] = this.used.has(this.turn) ? [{ kind: "count", variable: this.turn, by: 1 }] : [];
    return { ...transition, guard: allOf([guard, isDue]), actions: [...actions, ...passed] };
  }

  /** For the sequencer's way out of a decision that enters a part. */
  entering(decision: number, name: string, { guard, actions }: Exit): Exit {
    const moves = this.movesAt(decision, () => true);
    const firsts = new Map(Array.from(moves, ([state, { turns }]) => [state, this.rows.get(keyOf(turns))!]));
    const isOrdered = [...firsts.values()].some((row) => row > 0);
    const isAllowed = this.allowing(decision, moves, `may enter ${name}`);
    if (!isOrdered)
      return {
        guard: allOf([guard, isAllowed]),
        actions: [...this.moving(moves, `after ${name}`), ...actions],
      };

    const value = this.lookUp(firsts, { ...this.turn, name: "row" }, `first turn in ${name}`);
    return {
      guard: allOf([guard, this.isTurnOf(0), isAllowed]),
      actions: [
        { kind: "assign", variable: this.turn, value },
        ...this.moving(moves, `after ${name}`),
        ...actions,
      ],
    };
  }

  /** A watched signal is taken ahead only between orders, and only by a decision that looks for it. */
  takingAhead(listener: Component, deciding: (decisions: readonly number[]) => Expression): Component {
    const governed = (transition: Transition): Transition[] => {
      const { guard, trigger, actions } = transition;
      if (trigger?.kind !== "receive" || !this.regime.monitor.watched.has(trigger.port)) return [transition];

      return this.takersOf(trigger.port).map(([decision, moves]) => {
        const name = `${trigger.port.from} ${trigger.port.signal} ahead`;
        const conditions = [
          deciding([decision]),
          this.isTurnOf(0),
          this.allowing(decision, moves, `may take ${name}`),
        ];
        return {
          ...transition,
          guard: allOf([guard, ...conditions]),
          actions: [...actions, ...this.moving(moves, `after ${name}`)],
        };
      });
    };
    const states = listener.states.map((state) =>
      state.kind === "wait" ? { ...state, transitions: state.transitions.flatMap(governed) } : state,
    );
    return { ...listener, states };
  }

  /**
   * The targets of a choice. One that is sometimes barred is reached through a further state, which `place` adds, and
   * which otherwise takes the first own option that is allowed.
   */
  choosing(
    position: number,
    after: number,
    options: ReadonlyMap<number, number>,
    place: (state: State) => number,
  ): Map<number, number> {
    const { decisions, resorts, plan } = this.regime;
    const { name, span } = plan.scenario.nodes[after]!;
    const movesTo = (target: number): Map<number, Move> =>
      this.movesAt(position, (move) => (move.target as Position).decision === target);
    const ways = Array.from(options, ([node, target]) => {
      const table = `may choose ${this.nodeNames.members[node]} after ${name}`;
      const moves = movesTo(target);
      return { node, target, guard: this.allowing(position, moves, table), isOpen: moves.size > 0 };
    });

    // Wherever no own option is allowed, the last resort is.
    const resort = resorts.get(position);
    const fallbacks = [
      ...ways.filter(({ isOpen, target }) => isOpen && !awaitsSign(decisions[target]!)),
      ...(resort === undefined ? [] : [{ target: resort, guard: undefined }]),
    ];

    const targets = new Map(options);
    for (const { node, target, guard, isOpen } of ways) {
      if (guard === undefined) continue;

      this.used.add(this.overruled);
      const values = [after, node].map((one) => literal(this.nodeNames, one));
      const actions: Action[] = [{ kind: "call", hook: this.overruled, values }];
      const others = fallbacks.filter((way) => way.target !== target);
      const certain = others.findIndex((way) => way.guard === undefined);
      const transitions = [
        ...(isOpen ? [{ guard, actions: [], target }] : []),
        ...others
          .slice(0, certain < 0 ? undefined : certain + 1)
          .map((way) => ({ guard: way.guard, actions, target: way.target })),
      ];
      const chosen = this.nodeNames.members[node]!;
      const note = `${citation(span)}: go on to ${chosen} if the rules allow it, and otherwise another way`;
      targets.set(node, place({ kind: "wait", name: `check ${chosen} after ${name}`, note, transitions }));
    }
    return targets;
  }

  private takersOf(port: Port): [number, Map<number, Move>][] {
    return [...this.positions.keys()].flatMap((decision): [number, Map<number, Move>][] => {
      if (this.regime.decisions[decision]!.kind === "enter") return [];
      const moves = this.movesAt(decision, ({ turns }) => turns[0]?.port === port);
      return moves.size > 0 ? [[decision, moves]] : [];
    });
  }

  /** By rule state, where such a move is allowed. */
  private movesAt(decision: number, isMeant: (move: Move) => boolean): Map<number, Move> {
    const moves = new Map<number, Move>();
    for (const position of this.positions.get(decision) ?? []) {
      const move = this.regime.strategy.get(position)!.find(isMeant);
      if (move) moves.set(this.states.get(position.memory)!, move);
    }
    return moves;
  }

  /** Undefined where the move is always allowed. */
  private allowing(decision: number, moves: ReadonlyMap<number, Move>, name: string): Expression | undefined {
    const states = (this.positions.get(decision) ?? []).map(({ memory }) => this.states.get(memory)!);
    if (moves.size === states.length) return undefined;
    const column = new Map(states.map((state) => [state, Number(moves.has(state))]));
    return this.lookUp(column, { name: "allowed", type: scalar("bool") }, name);
  }

  private moving(moves: ReadonlyMap<number, Move>, name: string): Action[] {
    const column = new Map(
      Array.from(moves, ([state, { target }]) => [state, this.states.get((target as Position).memory)!]),
    );
    if (!this.isRemembering || [...column].every(([state, next]) => state === next)) return [];

    const value = this.lookUp(column, { name: "state", type: this.state.type }, `rule state ${name}`);
    return [{ kind: "assign", variable: this.state, value }];
  }

  private lookUp(column: Column, field: Field, name: string): Expression {
    const [first = 0, ...others] = new Set(column.values());
    if (others.length === 0) return literal(field.type, first);

    const rows = Array.from(this.states.values(), (state) => ({
      note: column.has(state) ? `rule state ${state}` : "never",
      values: [column.get(state) ?? 0],
    }));
    const table: Records = {
      kind: "records",
      name,
      note: `By the rule state: ${name}.`,
      fields: [field],
      rows,
    };
    this.tables.push(table);
    this.used.add(this.state);
    return { kind: "field", table, row: read(this.state), field };
  }

  /** Agents count from 1, and 0 is nobody. Undefined where there are no turns. */
  private isTurnOf(agent: number): Expression | undefined {
    if (this.turns.rows.length === 1) return undefined;

    this.used.add(this.turn);
    const field = this.turns.fields[0]!;
    return compare(
      { kind: "field", table: this.turns, row: read(this.turn), field },
      "==",
      literal(field.type, agent),
    );
  }

  private numberOf({ event: { kind, from, to } }: Turn): number {
    return this.regime.plan.scenario.agents.indexOf(kind === "send" ? from : to) + 1;
  }
}

function counter(name: string, most: number, note: string): Variable {
  return { name, type: scalar(smallestUnsigned(most)), note };
}

function noteOn({ event: { kind, from, to, signal, span } }: Turn): string {
  return `${citation(span)}: ${kind === "send" ? `take ${signal} from ${from}` : `give ${signal} to ${to}`}`;
}

function keyOf(turns: readonly Turn[]): string {
  return turns.map(({ event: { kind, span } }) => `${kind} ${span.start}`).join();
}

/** The same for two positions of a decision in which the machine does the same. */
function conductAt(position: Position, { strategy, resorts }: Regime): string {
  const deeds = strategy.get(position)!.flatMap(({ kind, turns, target }) => {
    const { decision } = target as Position;
    const isGuarded = turns.length > 0 || (kind !== "forced" && decision !== resorts.get(position.decision));
    return isGuarded ? `${keyOf(turns)}>${decision}` : [];
  });
  return deeds.join(";");
}
