// `check`, `implement`, `simulate` and `translate` on sequence diagrams, as a user runs them.
import { expect, test } from "@jest/globals";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sample, scratch } from "../support/files.js";
import { scenarc } from "./program.js";

const FILES = {
  "checkout.mmd": sample("checkout.mmd"),
  "my docs/page.md":
    '# Two\n\n```mermaid\nflowchart LR\na --> b\n```\n\n```plantuml\ntitle Fine\n!include part.iuml\n```\n\n```msc\nmsc { a, b, c;\na -> c [label="[x]"];\nb -> c [label=y]; }\n```\n'.replace(
      "title Fine",
      "title Fine\nA -> B: hello",
    ),
  "my docs/part.iuml": "B -> A: hi\n",
  "empty.md": "No diagram.\n",
  "bad.mmd": "sequenceDiagram\nalt\n",
  "worse.puml": "@startuml\nA -> B\nend\n@enduml\n",
};
const resultsOf = ({ checks }) =>
  Object.entries(checks).flatMap(([name, { result }]) => (result === "skipped" ? [] : `${name} ${result}`));

test("a finding names both arrows, the order and a repair", () => {
  const { status, stdout } = scenarc(scratch(FILES), ["check", "checkout.mmd", "--only", "race"]);
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^checkout.mmd:13: race: .*stock report' \(line 13\).*refusal' \(line 11\)\n[^]*\n {2}2\. .*too early[^]*\n {2}repair: /,
  );
});

test("checks are chosen with --only and --skip", () => {
  const folder = scratch(FILES);
  const run = scenarc(folder, ["check", "-", "--only", "race,fifo,names", "--skip", "race", "--json"], {
    input: FILES["checkout.mmd"],
  });
  expect([run.status, resultsOf(run.json())]).toEqual([0, ["names pass", "fifo pass"]]);
  expect(scenarc(folder, ["check", "checkout.mmd", "--only", "races"]).stderr).toContain(
    "did you mean 'race'",
  );
});

test("several files and a page's diagrams are checked together, with the page's lines, and written as SARIF", () => {
  const folder = scratch(FILES);
  const result = scenarc(folder, [
    "check",
    "my docs/page.md",
    "empty.md",
    "--sarif",
    "out.sarif",
    "--json",
  ]).json();
  expect(result).toMatchObject({
    participants: ["A", "B", "a", "b", "c"],
    messages: 4,
    diagrams: [{ name: "Fine" }, { line: 15 }],
  });

  const [race, warning] = JSON.parse(readFileSync(join(folder, "out.sarif"), "utf8")).runs[0].results;
  expect(race).toMatchObject({
    ruleId: "race",
    level: "error",
    message: { text: expect.stringContaining("\\[x\\]") },
  });
  expect(race.locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: "my%20docs/page.md" },
    region: { startLine: 17 },
  });
  expect(race.codeFlows[0].threadFlows[0].locations.length).toBeGreaterThan(1);
  expect(warning).toMatchObject({ level: "warning", message: { text: "the file has no sequence diagram" } });
});

test.each([
  [["check", "bad.mmd", "checkout.mmd", "worse.puml"], /^bad.mmd:2:1: error[^]*\nworse.puml:3:1: error/],
  [["check", "empty.md"], /there is no sequence diagram in empty.md/],
  [["check", "checkout.mmd", "--sarif", "checkout.mmd"], /would overwrite the input/],
  [["check", "--sarif", "bad.mmd", "checkout.mmd"], /would overwrite 'bad.mmd', which is not SARIF/],
  [["implement", "my docs/page.md"], /choose one with --diagram\n[^]*1 'Fine' \(line 9\), 2 \(line 15\)/],
  [["translate", "checkout.mmd", "--to", "uppaal"], /a sequence diagram cannot be written as 'uppaal'/],
])("%j is refused", (args, message) => {
  expect(scenarc(scratch(FILES), args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test("the discord of two messages is asked by line or by label", () => {
  const run = scenarc(scratch(FILES), ["check", "checkout.mmd", "--discord", "5", "receipt", "--json"]);
  expect([run.status, run.json().discord.discord]).toEqual([0, "p"]);
});

test("a repaired diagram is printed alone, is implemented, and accepts its own run, as does the original", () => {
  const folder = scratch(FILES);
  expect(scenarc(folder, ["implement", "checkout.mmd", "--target", "c"]).status).toBe(1);
  expect(existsSync(join(folder, "generated"))).toBe(false);

  const { stdout, stderr } = scenarc(folder, ["implement", "checkout.mmd", "--repair", "--target", "c"]);
  expect(stdout).toBe(FILES["checkout.mmd"].replace("else declined\n", "$&    Bank->>Depot: declined\n"));
  expect(stderr).toContain("synthesised with 1 repair");
  expect(existsSync(join(folder, "generated/checkout/c/depot.h"))).toBe(true);
  writeFileSync(join(folder, "fixed.mmd"), stdout);

  const { status, trace } = scenarc(folder, [
    "simulate",
    "checkout.mmd",
    "--repair",
    "--path",
    "L5,L11,L13",
    "--json",
  ]).json();
  expect([status, trace.filter(({ drawn }) => drawn === null).length]).toEqual(["completed", 2]);
  const judged = (file, events) =>
    scenarc(folder, ["check", file, "--log", "-", "--json"], {
      input: events.map((event) => JSON.stringify(event)).join("\n"),
    });
  for (const file of ["checkout.mmd", "fixed.mmd"])
    expect(judged(file, trace).json().log.status).toBe("complete");

  const departure = judged("fixed.mmd", trace.toSpliced(1, 1));
  expect([departure.status, departure.json().checks.log.findings]).toMatchObject([
    1,
    [{ file: "stdin", line: 2 }],
  ]);
});

test("one diagram of a page is translated", () => {
  const { stdout } = scenarc(scratch(FILES), [
    "translate",
    "my docs/page.md",
    "--diagram",
    "Fine",
    "--to",
    "mermaid",
  ]);
  expect(stdout).toMatch(/^sequenceDiagram\n[^]*A->>B: hello\n *B->>A: hi\n$/m);
});

test("a check that cannot be made is no success", () => {
  const input =
    "msc M; A: instance; B: instance; A: out x to B; A: out y to B; B: in y from A; B: in x from A; A: endinstance; B: endinstance; endmsc;";
  const run = scenarc(scratch({}), ["check", "-", "--only", "race", "--json"], { input });
  expect([run.status, resultsOf(run.json())]).toEqual([1, ["fifo fail"]]);
});

test("what is not asked for is not in the way: a broken block, or a diagram of another kind", () => {
  const block = (text) => `\`\`\`mermaid\nsequenceDiagram\n${text}\n\`\`\`\n`;
  const folder = scratch({
    "page.md": block("alt") + block("A->>B: x"),
    "flow.mmd": "flowchart LR\na --> b\n",
    "classes.puml": "@startuml\nclass A\n@enduml\n",
    "fine.mmd": "sequenceDiagram\nA->>B: x\n",
  });
  const statusOf = (...args) => scenarc(folder, ["check", ...args]).status;
  expect(["1", "2"].map((number) => statusOf("page.md", "--diagram", number))).toEqual([2, 0]);
  expect([statusOf("flow.mmd"), statusOf("flow.mmd", "classes.puml", "fine.mmd")]).toEqual([2, 0]);
});

test("a line of an included file is cited with its name", () => {
  const folder = scratch({
    "a.puml": "@startuml\nA -> C: x\n!include b.iuml\n@enduml\n",
    "b.iuml": "B -> C: y\n",
  });
  expect(scenarc(folder, ["check", "a.puml"]).stdout).toMatch(/y' \(line 1 of b.iuml\).*x' \(line 2\)/);
});
