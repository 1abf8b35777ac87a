// The queue of the transactions that wait for room at the responder, in the order in which they began.
import {
  allOf,
  compare,
  literal,
  read,
  type Action,
  type Expression,
  type Queue,
} from "../../../machine/machine.js";
import type { Plan } from "./precedence.js";
import { assign, type Slots } from "./slots.js";
import { restsWhere } from "./transaction.js";

export class Backlog {
  readonly queue: Queue;
  /** The selected slot goes to the back. */
  readonly joining: readonly Action[];
  /** The main path gives the oldest token that it holds. */
  readonly releasing: readonly Action[];
  /** The front slot may be admitted. */
  readonly isDue: Expression;
  /** It is selected, and leaves. */
  readonly leaving: readonly Action[];
  /** None that was released still waits. */
  readonly isClear: Expression;

  constructor({ responder, transaction }: Plan, slots: Slots) {
    const { size, index } = slots.bank;
    const { type } = index;
    const note = `The slots that wait for room at ${responder.agent}, oldest first.`;
    const queue = (this.queue = { name: "backlog", note, depth: size, type });
    const released = slots.variable("released", type, "How many of the backlog the main path has let go.");

    this.joining = [{ kind: "enqueue", queue, value: read(index) }];
    this.releasing = [{ kind: "count", variable: released, by: 1 }];
    this.leaving = [
      assign(index, { kind: "head", queue }),
      { kind: "dequeue", queue },
      { kind: "count", variable: released, by: -1 },
    ];
    this.isClear = compare(read(released), "==", literal(type, 0));

    const unopened = restsWhere(transaction, ({ atResponder }) => atResponder === "admitted");
    this.isDue = allOf([
      compare(read(released), ">", literal(type, 0)),
      slots.load && compare(read(slots.load), "<", literal(type, responder.most)),
      ...unopened.map((phase) => slots.isNone(slots.firstIn(phase))),
    ])!;
  }
}
