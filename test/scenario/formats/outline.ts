// Shows what a reader made of a text, and edits the text through its gaps.
import { wholeOf } from "../../../src/scenario/diagram.js";
import { lineOf } from "../../../src/text/source.js";

export function outlineOf(items): string {
  return items
    .map((item) => {
      if (item.kind === "message") return `${item.from}>${item.to}:${item.label}`;
      if (item.kind === "reference") return `ref ${item.name} over ${item.over}`;
      if (item.kind === "drawing") return `drawing(${ordersOf(item.msc).join(", ")})`;
      const operands = item.operands.map(({ guard, body }) => `${guard && `[${guard}] `}${outlineOf(body)}`);
      return `${item.kind}(${operands.map((operand) => operand.trim()).join(" | ")})`;
    })
    .join("; ");
}

function ordersOf({ events, predecessors }): string[] {
  const nameOf = ({ kind, name }) => `${kind === "send" ? "!" : "?"}${name}`;
  return events.flatMap((event, k) => predecessors[k].map((j) => `${nameOf(events[j])}<${nameOf(event)}`));
}

export function readingsOf(reader) {
  const read = (text) => reader(wholeOf({ name: "test", text }))[0];
  return {
    read,
    outline: (text) => outlineOf(read(text).body),
    warnings: (text) => read(text).warnings.map(({ span, message }) => `${lineOf(span)}: ${message}`),
    errors(text) {
      try {
        read(text);
        return [];
      } catch (error) {
        if (!error.diagnostics) throw error;
        return error.diagnostics.map(
          ({ line, column, message, hint }) => `${line}:${column} ${message}${hint ? ` (${hint})` : ""}`,
        );
      }
    },
  };
}

/** The whole source with a statement written into a gap, or with more text in a label's. */
export function filled({ at, before = "", indent, rewrite }, addition): string {
  const insertion = { span: at, text: before + (indent === undefined ? "" : `\n${indent}`) + addition };
  return [...(rewrite ? [rewrite] : []), insertion]
    .sort((a, b) => b.span.start - a.span.start)
    .reduce(
      (whole, { span, text }) => whole.slice(0, span.start) + text + whole.slice(span.end),
      at.source.text,
    );
}
