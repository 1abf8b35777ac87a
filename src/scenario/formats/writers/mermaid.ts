// Writes Mermaid.
import type { Message } from "../../diagram.js";
import { OUTSIDE } from "../../msc.js";
import { wordFor, wordsFor } from "../../spelling.js";
import {
  actionsOf,
  extentOf,
  isBlock,
  noteFor,
  type Arrow,
  type Outline,
  type Step,
  type Warnings,
} from "./steps.js";

/** Mermaid has no quotes, and takes these for keywords even where other letters follow, unless those are ASCII. */
const KEYWORD = new RegExp(
  `^(?:${(
    "accDescr accTitle activate actor alt and as autonumber box break create critical deactivate destroy details else end " +
    "left link links loop note off opt option over par par_over participant properties rect right sequenceDiagram title"
  ).replaceAll(" ", "|")})\\b`,
  "i",
);

export function writeMermaid(outline: Outline, warnings: Warnings): string[] {
  const { title, participants } = outline;
  const names = wordsFor(
    participants.map(({ name }) => name),
    (name) => (isPlain(name) ? name : wordFor(name).replace(KEYWORD, "$&_")),
  );
  const declarations = new Map(
    participants.map(({ name, title = name }) => {
      const word = names.get(name)!;
      return [name, `participant ${word}${title === word ? "" : ` as ${escaped(title, word)}`}`];
    }),
  );

  // A participant can be created only where it is first mentioned, and is then declared there.
  const mentioned = new Set<string>();
  const mention = (name: string): string => mentioned.add(name) && names.get(name)!;
  const arrowLines = (message: Message): string[] => {
    const from = mention(message.from);
    const isCreation = message.manner === "creation" && !mentioned.has(message.to);
    const lines = isCreation ? [`create ${declarations.get(message.to)}`] : [];
    if (isCreation) declarations.delete(message.to);
    return [...lines, mermaidArrow({ ...message, from, to: mention(message.to) })];
  };

  const linesOf = (step: Step): string[] => {
    if (step.kind === "message")
      return [step.from, step.to].includes(OUTSIDE) ? linesOf(noteFor(step, warnings)) : arrowLines(step);
    if (step.kind === "reference") return actionsOf(step).flatMap(linesOf);
    if (!isBlock(step)) {
      const over = extentOf(outline, step).map(mention);
      return over.length === 0 ? [] : [`Note over ${over.join(",")}: ${escaped(step.text, over.join())}`];
    }

    const { kind, span } = step;
    const operands = step.operands.flatMap(({ guard, steps }, k) => {
      const keyword = k === 0 ? kind : kind === "par" ? "and" : "else";
      const heading: Step[] =
        kind === "group" && guard !== "" ? [{ kind: "note", span, text: guard, over: [] }] : [];
      return [
        kind === "group" ? "rect rgba(128, 128, 128, 0.1)" : `${keyword} ${escaped(guard)}`.trimEnd(),
        ...[...heading, ...steps].flatMap(linesOf).map((line) => `  ${line}`),
      ];
    });
    return [...operands, "end"];
  };

  const body = outline.steps.flatMap(linesOf);
  const lines = [...(title ? [`title ${escaped(title)}`] : []), ...declarations.values(), ...body];
  return ["sequenceDiagram", ...lines.map((line) => `  ${line}`)];
}

export function mermaidArrow({ from, to, label, manner }: Arrow): string {
  return `${from}${manner === "reply" ? "-->>" : "->>"}${to}: ${escaped(label, from + to)}`;
}

function isPlain(name: string): boolean {
  const isSimple = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_. ]*$/u.test(name);
  return isSimple && !KEYWORD.test(name) && !/^[\d.]+ | as\b| $/i.test(name);
}

/** Behind the word "style", Mermaid takes a colon and then a `#` for a colour, and drops a semicolon. */
function escaped(text: string, before = ""): string {
  const active = /[#;<\\`\p{Cc}\p{Zl}\p{Zp}]|%(?=%)|(?<=%)%|\$(?=\$)|&(?=[#\w])|^:|(?<=^(?:no)?wrap):/giu;
  const entity = (character: string): string => `#${character.codePointAt(0)};`;
  const safe = text.replace(active, entity);
  return /style|classDef/.test(before + text) ? safe.replace(/:(?! )/g, entity) : safe;
}
