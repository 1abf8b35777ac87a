// The parts of a network as terms. Each is made when it is first asked for.
import type { Frame } from "../../automata/expression.js";
import { ZERO_CLOCK, type Network } from "../../automata/model.js";
import type { Cell } from "../../automata/nodes.js";
import type { Term, Terms } from "./terms.js";
import type { Usage } from "./usage.js";

export class Points {
  /** Stands for the cost so far. */
  readonly cost: Term;
  readonly processes: readonly Term[];
  /** By process. */
  readonly locations: readonly (readonly Term[])[];

  private readonly variables: Term[] = [];
  private readonly clocks: Term[] = [];
  private readonly channels: Term[] = [];
  private readonly locals = new Map<Frame, Term[]>();

  constructor(
    private readonly network: Network,
    private readonly usage: Usage,
    private readonly terms: Terms,
  ) {
    const { processes } = network;
    this.cost = terms.list("cost", []);
    this.processes = processes.map(({ priority = 0 }, index) => terms.point("process", index, `${priority}`));
    this.locations = processes.map(({ locations }) =>
      locations.map(({ urgency }, index) => terms.point("location", index, urgency)),
    );
  }

  /** One that is never assigned is a constant. */
  readonly variable = (slot: number): Term => {
    const { variables, processes } = this.network;
    const { low, high, initial } = variables[slot]!;
    return (this.variables[slot] ??=
      this.usage.assigned[slot] === 1
        ? this.terms.point("variable", processes.length + slot, `${low} ${high}`)
        : this.terms.constant(initial));
  };

  readonly clock = (clock: number): Term =>
    (this.clocks[clock] ??= this.terms.point(clock === ZERO_CLOCK ? "other" : "clock", clock, "time"));

  readonly channel = (channel: number): Term => {
    const { broadcast, urgent, priority = 0 } = this.network.channels[channel]!;
    return (this.channels[channel] ??= this.terms.point(
      "other",
      channel,
      `${broadcast} ${urgent} ${priority}`,
    ));
  };

  /** Whether what is written to the cell can bear on later steps, or on the cost. */
  lasts(cell: Term): boolean {
    if (cell.point?.kind !== "variable") return cell.point !== undefined || cell === this.cost;
    return this.usage.matters[cell.point.index - this.processes.length] === 1;
  }

  cell(cell: Cell): Term {
    return cell < 0 ? this.clock(~cell) : this.variable(cell);
  }

  local(frame: Frame, slot: number): Term {
    let slots = this.locals.get(frame);
    if (slots === undefined) this.locals.set(frame, (slots = []));
    return (slots[slot] ??= this.unique([]));
  }

  /** A term that is like no other, so that a symmetry must leave it and its parts alone. */
  unique(parts: readonly Term[]): Term {
    return this.terms.list(`unique ${this.terms.all.length}`, parts);
  }
}
