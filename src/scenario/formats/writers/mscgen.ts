// Writes mscgen, with xù's inline expressions where there are fragments.
import { printable } from "../../../text/diagnostics.js";
import type { Span } from "../../../text/source.js";
import { OUTSIDE } from "../../msc.js";
import {
  actionsOf,
  extentOf,
  isBlock,
  noteFor,
  type Arrow,
  type Block,
  type Outline,
  type Step,
  type Warnings,
} from "./steps.js";

const KEYWORDS = new Set(
  (
    "abox alt arcgradient arclinecolor arclinecolour arcskip arctextbgcolor arctextbgcolour arctextcolor arctextcolour " +
    "assert box break consider critical else exc hscale id idurl ignore label linecolor linecolour loop msc neg note opt " +
    "par rbox ref seq strict textbgcolor textbgcolour textcolor textcolour title url watermark width wordwraparcs " +
    "wordwrapboxes wordwrapentities x xu"
  ).split(" "),
);

/** An arc that shows nothing, for where the grammar wants one. */
const SPACER = "|||;";

export function writeMscgen(outline: Outline, warnings: Warnings): string[] {
  const { title, participants } = outline;
  const names = participants.map(({ name }) => name);
  const fragment = firstFragment(outline.steps);
  if (fragment) {
    const message = `mscgen has no '${fragment.kind}', so fragments are written as xù's inline expressions`;
    warnings.add(fragment.span, message, "mscgen_js reads those, but plain mscgen does not");
  }

  const checked = (text: string, span: Span): string => {
    if (text.includes("\\n"))
      warnings.add(span, String.raw`mscgen takes every '\n' for a line break, so '\ n' is written`);
    return text;
  };
  const indented = (steps: readonly Step[]): string[] =>
    (steps.length === 0 ? [SPACER] : steps.flatMap(linesOf)).map((line) => `  ${line}`);

  const blockLines = ({ kind, span, operands }: Block): string[] => {
    const labels = operands.map(({ guard }) => labelText(checked(guard, span)));
    if (!fragment) return [`---${labels[0]};`, ...operands[0]!.steps.flatMap(linesOf), "---;"];

    const opening = `${nameText(names[0] ?? "")} ${kind === "group" ? "seq" : kind} ${nameText(names.at(-1) ?? "")}`;
    const lines = operands.flatMap(({ steps }, k) => [
      k === 0 ? `${opening}${labels[k]} {` : `  ---${labels[k]};`,
      ...indented(steps),
    ]);
    return [...lines, "};"];
  };

  const linesOf = (step: Step): string[] => {
    if (isBlock(step)) return blockLines(step);
    if (step.kind === "reference") return actionsOf(step).flatMap(linesOf);
    if (step.kind !== "message") {
      if (step.text === "") return [SPACER];
      const over = extentOf(outline, step).map(nameText);
      return [
        `${over.length === 0 ? "---" : `${over[0]} note ${over.at(-1)}`}${labelText(checked(step.text, step.span))};`,
      ];
    }

    if (step.from === OUTSIDE) return linesOf(noteFor(step, warnings));
    const label = checked(step.label, step.span);
    if (step.to !== OUTSIDE) return [mscgenArrow(step)];

    const position = names.indexOf(step.from);
    const neighbour = names[position + 1] ?? names[position - 1] ?? step.from;
    return [`${nameText(step.from)} -x ${nameText(neighbour)}${labelText(label)};`];
  };

  const entities = participants.map(
    ({ name, title = "", span }) => `${nameText(checked(name, span))}${labelText(checked(title, span))}`,
  );
  return [
    ...(title ? [`# ${printable(title)}`] : []),
    "msc {",
    `  ${entities.join(", ") || '""'};`,
    "",
    ...indented(outline.steps),
    "}",
  ];
}

export function mscgenArrow({ from, to, label, manner, descent = 0 }: Arrow): string {
  const slope = descent === 0 ? [] : [`arcskip="${descent}"`];
  return `${nameText(from)} ${manner === "reply" ? ">>" : "=>"} ${nameText(to)}${labelText(label, slope)};`;
}

/** A group needs no inline expression: rules above and below it will do. */
function firstFragment(steps: readonly Step[]): Block | undefined {
  for (const block of steps.filter(isBlock)) {
    const found = block.kind === "group" ? firstFragment(block.operands[0]!.steps) : block;
    if (found) return found;
  }
  return undefined;
}

function nameText(name: string): string {
  return /^[A-Za-z]\w*$/.test(name) && !KEYWORDS.has(name.toLowerCase()) ? name : quoted(name);
}

function labelText(label: string, others: readonly string[] = []): string {
  const attributes = [...(label === "" ? [] : [`label=${quoted(label)}`]), ...others];
  return attributes.length === 0 ? "" : ` [${attributes.join(", ")}]`;
}

/** A backslash cannot be escaped, so a blank keeps it from acting. */
function quoted(text: string): string {
  const safe = text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ").replace(/\\(?=n|$)/g, "\\ ");
  return `"${safe.replaceAll('"', '\\"')}"`;
}
