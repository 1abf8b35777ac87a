// Renders the Handlebars templates. They hold layout only: what they show comes from a typed view.
import { readFileSync } from "node:fs";
import Handlebars from "handlebars";
import { commentLines, commentText, cString, markdownCode, markdownText } from "./quoting.js";

// This file lies two folders deep both in the source and in the built package.
const FOLDER = new URL("../../templates/", import.meta.url);
const PARTIALS = {
  shared: ["advice", "harness", "members", "parts", "table"],
  controller: ["checks", "events", "moves", "tables"],
  systemc: ["binding", "compounds"],
  ts: ["loop"],
};

const handlebars = Handlebars.create();
const compiled = new Map<string, Handlebars.TemplateDelegate>();

handlebars.registerHelper({
  comment: (text: string, { hash }: { hash: { indent?: number; marker?: string } }) =>
    commentLines(text, hash.indent, hash.marker),
  remark: commentText,
  string: cString,
  json: (text: string) => JSON.stringify(text),
  markdown: markdownText,
  span: markdownCode,
  code: (lines: readonly string[], indent: number) =>
    lines.map((line) => " ".repeat(indent) + line).join("\n"),
});

for (const [folder, names] of Object.entries(PARTIALS)) {
  for (const name of names)
    handlebars.registerPartial(name, (view: object) => render(`${folder}/${name}`, view));
}

export function render(name: string, view: object): string {
  let template = compiled.get(name);
  if (template === undefined) {
    const text = readFileSync(new URL(`${name}.hbs`, FOLDER), "utf8").replaceAll("\r\n", "\n");
    // Compiling is slow, even where there is nothing to fill in.
    template = text.includes("{{") ? handlebars.compile(text, { noEscape: true, strict: true }) : () => text;
    compiled.set(name, template);
  }
  return template(view);
}
