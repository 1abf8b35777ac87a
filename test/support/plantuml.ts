// Reads PlantUML from strings, and shows what was read in a few words.
import { wholeOf } from "../../src/scenario/diagram.js";
import { readPlantuml } from "../../src/scenario/formats/plantuml/read.js";
import { lineOf } from "../../src/text/source.js";
import { outlineOf } from "../scenario/formats/outline.js";

/** `files` are those that may be included, by name. */
export function readAll(text, files = {}) {
  const include = (name) =>
    name in files ? { name, text: files[name] } : { refusal: "there is no such file" };
  return readPlantuml(wholeOf({ name: "main.puml", text }), include);
}

export const read = (text, files) => readAll(text, files)[0];

/** Without the colons of empty labels, and with `*` for the outside. */
export const outline = (body) =>
  outlineOf(body)
    .replace(/:(?=[;)]| \||$)/g, "")
    .replaceAll("(outside)", "*");

export const shown = (text, files) => outline(read(text, files).body);

export const warningsOf = (text, files) =>
  read(text, files).warnings.map(({ span, message }) => `${lineOf(span)}: ${message}`);

export function errorsOf(text, files) {
  try {
    readAll(text, files);
    return [];
  } catch (error) {
    if (!error.diagnostics) throw error;
    return error.diagnostics.map(({ file, line, message, hint }) => `${file}:${line}: ${message} (${hint})`);
  }
}
