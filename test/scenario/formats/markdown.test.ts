import { expect, test } from "@jest/globals";
import { fencedDiagrams } from "../../../src/scenario/formats/markdown.js";
import { readMermaid } from "../../../src/scenario/formats/mermaid/read.js";
import { lineOf } from "../../../src/text/source.js";
import { filled, outlineOf } from "./outline.js";

const BODY = "sequenceDiagram\nA->>B: m";
const BLOCK = `~~~mermaid\n${BODY}\n~~~`;
const prefixed = (prefix, text) => text.replace(/^/gm, prefix);
const diagramsOf = (text, name = "page.md") =>
  fencedDiagrams({ name, text }).flatMap(({ passage }) => readMermaid(passage));

test.each([
  ["backticks", `\`\`\`mermaid\n${BODY}\n\`\`\`\ntext`, 3],
  ["a longer closing fence", `   \`\`\`\` Mermaid title="x"\n${BODY}\n\`\`\`\`\`  \ntext`, 3],
  ["a fence that is never closed", `~~~mermaid\n${BODY}`, 3],
  ["colons", `::: mermaid\n${BODY}\n:::\ntext`, 3],
  ["MyST", `~~~{mermaid}\n:caption: c\n${BODY}\n~~~`, 4],
  ["a nested list", `1. one\n\n   - two\n\n${prefixed("     ", BLOCK)}`, 7],
  ["a list indented by tabs", `- one\n\t- two\n${prefixed("\t\t", BLOCK)}`, 5],
  ["a list item with a lazy line", `10. one\nmore\n${prefixed("    ", BLOCK)}`, 5],
  ["a list marker's own line", `- ~~~mermaid\n${prefixed("  ", BODY)}\ntext`, 3],
  ["a quote that ends it", `${prefixed("> > ", `~~~mermaid\n${BODY}`)}\n> text`, 3],
  ["an admonition", `!!! note\n\n${prefixed("    ", BLOCK)}`, 5],
  ["a page with a comment and inline code", `<!-- c -->\n\`\`\`a\`\`\`\n${BLOCK}`, 5],
])("a diagram is found in %s, with the page's lines", (_, page, line) => {
  const found = diagramsOf(page).map(({ body }) => [outlineOf(body), lineOf(body[0].span)]);
  expect(found).toEqual([["A>B:m", line]]);
});

test.each([
  ["a longer fence", `~~~~markdown\n${BLOCK}\n${BLOCK}\n~~~~`],
  ["a fence of the other kind", `\`\`\`\n${BLOCK}\n\`\`\``],
  ["an HTML comment", `<!--\n\n${BLOCK}\n-->`],
  ["indented code", `text\n\n${prefixed("    ", BLOCK)}`],
])("none is found in %s", (_, page) => expect(diagramsOf(page)).toEqual([]));

test("MDX has no indented code", () => {
  expect(diagramsOf(`<Tab>\n${prefixed("      ", BLOCK)}\n</Tab>`, "page.mdx")).toHaveLength(1);
});

test.each([
  ["mermaid", "flowchart LR\nA-->B", undefined],
  ["mermaid", "sequenceDiagam", "mermaid"],
  ["puml", "A -> B: m", "plantuml"],
  ["plantuml", "class A\nA <|-- B", undefined],
  ["msc", "msc { a; }", "mscgen"],
  ["msc", "msc Login; endmsc;", "z120"],
  ["xu", "xu { a; }", "mscgen"],
  ["mpr", "msc Login; endmsc;", "z120"],
  ["js", BODY, undefined],
])("%s with %j is %s", (info, body, expected) => {
  expect(fencedDiagrams({ name: "page.md", text: `~~~${info}\n${body}\n~~~` })[0]?.notation).toBe(expected);
});

test("a repair stays inside the quote", () => {
  const [{ body }] = diagramsOf(prefixed("> ", "~~~mermaid\nsequenceDiagram\n  opt x\n  end\n~~~"));
  expect(filled(body[0].bypass, "A->>B: m")).toBe(
    prefixed("> ", "~~~mermaid\nsequenceDiagram\n  alt x\n  else\n    A->>B: m\n  end\n~~~"),
  );
});
