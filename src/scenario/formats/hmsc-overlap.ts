// Reads the `overlap` statement of a view.
import type { DataType } from "../../machine/types.js";
import type { Problem } from "../../text/diagnostics.js";
import { lineOf, type Word } from "../../text/source.js";
import type { Overlap } from "../scenario.js";
import type { NodeBlock, Outline } from "./hmsc-blocks.js";
import { missingField } from "./hmsc-glue.js";
import { declarationsOf, Declared } from "./hmsc-names.js";
import { fieldNames } from "./hmsc-types.js";

const MOST_TRANSACTIONS = 1024;

export function readOverlap(
  outline: Outline,
  resolve: (nodes: readonly Word[]) => number[],
  data: ReadonlyMap<string, DataType>,
  problems: Problem[],
): Overlap | undefined {
  const [first, ...others] = declarationsOf(outline, "overlap");
  if (first === undefined) return undefined;
  for (const { span } of others) {
    const message = `there is already an 'overlap' on line ${lineOf(first.span)}`;
    problems.push({ span, message, hint: "list there all the nodes with which a transaction begins" });
  }

  const { span, key, names } = first;
  const most = Number(first.most.text);
  if (most < 1 || most > MOST_TRANSACTIONS) {
    const message = `from 1 to ${MOST_TRANSACTIONS.toLocaleString("en")} transactions can overlap`;
    problems.push({ span: first.most.span, message });
  } else if (most > 1 && key === undefined) {
    const hint = `name the field that the replies echo, as in 'overlap ${most} by id: ${names[0]!.text}'`;
    problems.push({ span, message: `${most} transactions at once need a key that tells them apart`, hint });
  }

  const openers = [...new Declared("node", names, problems).words.values()].flatMap((name) => {
    const [node] = resolve([name]);
    const problem = node === undefined ? undefined : openerProblem(name, outline.nodes[node]!, key, data);
    if (problem) problems.push(problem);
    return node ?? [];
  });
  return { span, most, key: key?.text, openers };
}

/** A signal that this file does not declare may get its type from another. */
function openerProblem(
  { text, span }: Word,
  node: NodeBlock,
  key: Word | undefined,
  data: ReadonlyMap<string, DataType>,
): Problem | undefined {
  const firsts = [node, ...node.views].flatMap(
    ({ events }) => events.find(({ kind }) => kind === "arrow")?.name ?? [],
  );
  if (firsts.length === 0)
    return { span, message: `node '${text}' has no signal with which to begin a transaction` };
  if (key === undefined) return undefined;

  const mayHaveKey = (signal: Word): boolean =>
    !data.has(signal.text) || fieldNames(data.get(signal.text)).includes(key.text);
  if (firsts.some(mayHaveKey)) return undefined;

  const { message, hint } = missingField(firsts[0]!.text, key.text, data);
  return { span: firsts[0]!.span, message: `a transaction begins here, but ${message} for its key`, hint };
}
