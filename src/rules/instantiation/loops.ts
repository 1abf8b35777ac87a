// Writes out `for`.
import { fail } from "../../text/diagnostics.js";
import type { Statement } from "../syntax.js";
import { scopesOf } from "./references.js";
import type { Scope } from "./scope.js";

const MOST_INSTANCES = 100_000;

export interface Instance<Kind extends Statement["kind"] = Statement["kind"]> {
  readonly statement: Statement<Kind>;
  readonly scope: Scope;
}

/** A range is evaluated only when the instances before it have been taken, so it may use what they define. */
export function* instancesOf(statements: readonly Statement[], scope: Scope): Generator<Instance> {
  const { context } = scope;
  for (const statement of statements) {
    if (statement.kind === "for") {
      context.spend(1, statement.span);
      for (const inner of context.attempt(statement, () => scopesOf(statement.binder, scope)) ?? [])
        yield* instancesOf(statement.body, inner);
      continue;
    }

    if (scope.index !== undefined && ++context.instances > MOST_INSTANCES)
      fail(
        statement.span,
        `the loops make more than ${MOST_INSTANCES.toLocaleString("en")} statements`,
        "make the ranges smaller, or nest fewer of them",
      );
    yield { statement, scope };
  }
}
