// Works out the events and bounds of a delay.
import type { Delay, Rules } from "../rules.js";
import type { Expression, Reference, Statement } from "../syntax.js";
import { MOST_VALUES } from "./machines.js";
import { eventsOf } from "./references.js";
import { instanceOf, Mistake, reject, type Scope } from "./scope.js";
import { integerIn } from "./sorts.js";

export function delayOf(
  statement: Statement<"delay">,
  { events, tick }: Pick<Rules, "events" | "tick">,
  scope: Scope,
): Delay {
  const { span, role } = statement;
  if (tick === undefined && !scope.context.isIntact) throw new Mistake();
  if (tick === undefined)
    reject(span, "a delay needs an event that counts time", "declare one, as in 'tick second'");
  if (!statement.least && !statement.most)
    reject(span, "this delay has no bound", "add 'at least 2', 'at most 5' or both");

  const [from, to] = [sideOf(statement.from, tick, scope), sideOf(statement.to, tick, scope)];
  const least = statement.least ? ticksIn(statement.least, scope) : 0;
  const most = statement.most && ticksIn(statement.most, scope);
  if (most === undefined) return { from, to, least, most };

  if (most < least)
    reject(
      statement.most!.span,
      `no delay is at least ${least} and at most ${most}${instanceOf(scope)}`,
      "the smaller bound follows 'at least'",
    );
  if (role === "plant" && [...to].every((event) => events[event]!.controllable))
    reject(
      statement.to[0]!.span,
      "the plant cannot promise an event that the controller may refuse",
      "drop 'assume' to make it a rule",
    );
  return { from, to, least, most };
}

function sideOf(references: readonly Reference[], tick: number, scope: Scope): Set<number> {
  const events = eventsOf(references, scope);
  const { span } = references[0]!;
  if (events.size === 0)
    reject(span, `this range is empty${instanceOf(scope)}`, "a delay needs an event on each side");
  if (events.has(tick))
    reject(
      span,
      "the tick measures a delay, and cannot begin or end one",
      "name the events between which it counts",
    );
  return events;
}

function ticksIn(bound: Expression, scope: Scope): number {
  const ticks = integerIn(bound, scope);
  if (ticks >= 0 && ticks <= MOST_VALUES) return ticks;
  return reject(
    bound.span,
    `a delay of ${ticks} ticks is out of range${instanceOf(scope)}`,
    `a bound lies between 0 and ${MOST_VALUES.toLocaleString("en")}`,
  );
}
