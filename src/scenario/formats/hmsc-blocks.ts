// Nests the statements of an `.hmsc` file into its nodes and views.
import { fail, failOnAny, type Problem } from "../../text/diagnostics.js";
import { lineOf, type Word } from "../../text/source.js";
import type { Statement } from "./hmsc-statements.js";

export type EventStatement = Statement & { readonly kind: "arrow" | "set" | "reset" | "timeout" | "do" };

interface Block {
  readonly name: Word;
  readonly events: EventStatement[];
}

export interface NodeBlock extends Block {
  readonly views: Block[];
}

export interface Outline {
  readonly declarations: readonly Statement[];
  readonly nodes: readonly NodeBlock[];
}

/** A fault in the braces ends the reading, since all that follows would be misplaced too. */
export function nestStatements(statements: readonly Statement[]): Outline {
  const declarations: Statement[] = [];
  const nodes: NodeBlock[] = [];
  const open: Block[] = [];
  const problems: Problem[] = [];

  statements.forEach((statement, position) => {
    const { span } = statement;
    switch (statement.kind) {
      case "node":
      case "view": {
        if (statements[position + 1]?.kind !== "{")
          fail(span, `expected '{' after '${statement.kind} ${statement.name.text}'`);
        if (open.length > (statement.kind === "node" ? 0 : 1)) failUnclosed(open, statement);
        if (statement.kind === "view" && open.length === 0) fail(span, "a view belongs inside a node");

        const block = { name: statement.name, events: [], views: [] };
        (statement.kind === "node" ? nodes : nodes.at(-1)!.views).push(block);
        open.push(block);
        break;
      }
      case "{":
        if (!["node", "view"].includes(statements[position - 1]?.kind ?? ""))
          fail(span, "only a node or a view opens a '{'");
        break;
      case "}":
        if (open.pop() === undefined) fail(span, "this '}' closes nothing");
        break;
      default:
        if (isEvent(statement)) {
          if (open.length === 0)
            problems.push({ span, message: "an arrow or an action belongs inside a node" });
          open.at(-1)?.events.push(statement);
        } else if (open.length === 0) {
          declarations.push(statement);
        } else if (statement.kind === "branch") {
          const hint = `write '${statement.from.text} -> ${statement.names[0]!.text}: signal'; edges between nodes stand outside the braces`;
          problems.push({ span, message: "this arrow names no signal", hint });
        } else {
          failUnclosed(open, statement);
        }
    }
  });

  if (open.length > 0) failUnclosed(open);
  failOnAny(problems);
  return { declarations, nodes };
}

function isEvent(statement: Statement): statement is EventStatement {
  return statement.kind === "arrow" || "agent" in statement;
}

function failUnclosed(open: readonly Block[], intruder?: Statement): never {
  const { name } = open.at(-1)!;
  const block = `${open.length === 1 ? "node" : "view"} '${name.text}'`;
  if (intruder === undefined) fail(name.span, `${block} is never closed`, "add a '}'");
  fail(
    intruder.span,
    `'${intruder.kind}' cannot stand inside ${block}`,
    `it belongs outside the nodes; or is the '{' of line ${lineOf(name.span)} missing its '}'?`,
  );
}
