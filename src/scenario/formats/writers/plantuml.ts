// Writes PlantUML.
import { OUTSIDE } from "../../msc.js";
import { wordFor, wordsFor } from "../../spelling.js";
import { extentOf, isBlock, type Arrow, type Outline, type Step } from "./steps.js";

/** Words with which other statements begin, and the letters that belong to an arrow. */
const KEYWORD = new RegExp(
  `^(?:${(
    "activate actor also alt as autoactivate autonumber bottom boundary box break caption center collections control " +
    "create critical database deactivate destroy else end entity footer group header hide hnote ignore left legend loop " +
    "mainframe newpage note o of opt order over par par2 participant partition queue ref remove restore return right rnote rotate " +
    "scale show skin skinparam sprite title top x"
  ).replaceAll(" ", "|")})$`,
  "i",
);

/** What begins an escape, a tag, a macro, an entity, a comment, a link, a list, a heading or a rule. */
const ACTIVE =
  /[\\~\p{Cc}\p{Zl}\p{Zp}]|<(?![ =])|[%$](?=[\p{L}_])|&(?=#|\w+;)|(?<=\/)'|'(?=\/)|\[(?=\[)|^(?:[*#=|!'@{]|[-._](?=[-._]))/gu;
const EMPHASES = ["**", "//", '""', "--", "__"];

/** Behind a keyword, what looks like an arrow makes the keyword a participant. A title needs a letter or a digit. */
const IN_GUARD = /^(?:[-<[\\/]|[ox](?=[-<\\/]))/gi;
const IN_GROUP = new RegExp(`${IN_GUARD.source}|[[\\]]`, "gi");
const IN_TITLE = new RegExp(`${IN_GUARD.source}|^[ -/:-@[-\`{-~]|"`, "gi");

export function writePlantUml(outline: Outline): string[] {
  const { title, participants } = outline;
  // Only one of a name and its title can be in quotes.
  const titled = new Set(participants.flatMap(({ name, title }) => (title === undefined ? [] : name)));
  const names = wordsFor(
    participants.map(({ name }) => name),
    (name) => (!titled.has(name) || isPlain(name) ? name : `${wordFor(name).replace(/\p{M}/gu, "")}_`),
  );
  const renamed = (name: string): string => names.get(name) ?? name;

  const linesOf = (step: Step): string[] => {
    if (step.kind === "message")
      return [plantUmlArrow({ ...step, from: renamed(step.from), to: renamed(step.to) })];
    if (!isBlock(step)) {
      const isNote = step.kind === "note";
      const over = (isNote ? extentOf(outline, step) : step.over).map((name) => nameText(renamed(name)));
      return over.length === 0
        ? []
        : [`${isNote ? "note" : "ref"} over ${over.join(", ")} : ${escaped(step.text)}`];
    }

    const operands = step.operands.flatMap(({ guard, steps }, k) => [
      `${k === 0 ? step.kind : "else"} ${escaped(guard, step.kind === "group" ? IN_GROUP : IN_GUARD)}`.trimEnd(),
      ...steps.flatMap(linesOf).map((line) => `  ${line}`),
    ]);
    return [...operands, "end"];
  };

  return [
    "@startuml",
    ...(title ? [`title ${escaped(title, IN_TITLE)}`] : []),
    ...participants.map(({ name, title }) =>
      title === undefined
        ? `participant ${nameText(name)}`
        : `participant ${quoted(title)} as ${renamed(name)}`,
    ),
    "",
    ...outline.steps.flatMap(linesOf),
    "@enduml",
  ];
}

export function plantUmlArrow({ from, to, label, manner }: Arrow): string {
  const shaft = manner === "reply" ? "-->" : "->";
  const tail = from === OUTSIDE ? "[" : `${nameText(from)} `;
  const head = to === OUTSIDE ? "]" : ` ${nameText(to)}`;
  const isCreation = manner === "creation" && new Set([from, to, OUTSIDE]).size === 3;
  return `${tail}${shaft}${head}${isCreation ? " **" : ""}${label === "" ? "" : ` : ${escaped(label)}`}`;
}

function isPlain(name: string): boolean {
  return /^[\p{L}\d_]+$/u.test(name) && !KEYWORD.test(name) && escaped(name) === name;
}

function nameText(name: string): string {
  return isPlain(name) ? name : quoted(name);
}

function quoted(text: string): string {
  return `"${escaped(text, /["“”«»]/g) || " "}"`;
}

/** `<U+…>` is resolved after all else, so it is never markup. A mark of emphasis acts only if it comes twice. */
function escaped(text: string, also?: RegExp): string {
  const active = new Set(
    [ACTIVE, also ?? ACTIVE].flatMap((marks) => Array.from(text.matchAll(marks), ({ index }) => index)),
  );
  const paired = EMPHASES.filter((mark) => text.indexOf(mark) !== text.lastIndexOf(mark));
  return text.replace(/[^]/g, (character, index: number) =>
    active.has(index) || paired.some((mark) => text.startsWith(mark, index))
      ? `<U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}>`
      : character,
  );
}
