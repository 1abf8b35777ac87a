import { expect, test } from "@jest/globals";
import { pick, seeded } from "../../../src/machine/random.js";
import { checkLog } from "../../../src/scenario/checks/log.js";
import { wholeOf } from "../../../src/scenario/diagram.js";
import { flatten } from "../../../src/scenario/flatten.js";
import { readMermaid } from "../../../src/scenario/formats/mermaid/read.js";
import { lineOf } from "../../../src/text/source.js";
import { randomDiagram, randomGraph } from "../random-diagrams.js";
import { eventsOn, isMessage, pathsFrom } from "./enumeration.js";

const unwatched = () => undefined;

/** The first statement is on line 2. */
const diagramOf = (statements) =>
  flatten(
    readMermaid(wholeOf({ name: "x.mmd", text: `sequenceDiagram\n${statements.replaceAll("; ", "\n")}` }))[0],
  );

/** "A!B:x" is a send to B, "B?A:x" its receive, and "A>B:x" both. "=y" at the end gives `drawn`, and "=" null. */
function eventsOf(run) {
  return run
    .split(" ")
    .filter(Boolean)
    .flatMap((word) => {
      const [, agent, sign, peer, signal, label] = /^(.+)([!?>])(.+):([^=]+)(?:=(.*))?$/.exec(word);
      const drawn = label === "" ? null : label;
      const event = { agent, action: sign === "?" ? "receive" : "send", peer, signal, drawn };
      return sign === ">" ? [event, { ...event, agent: peer, action: "receive", peer: agent }] : event;
    });
}

const checkText = (hmsc, text) => checkLog(hmsc, { name: "run.jsonl", text }, unwatched);
const check = (hmsc, run) =>
  checkText(
    hmsc,
    eventsOf(run)
      .map((event) => JSON.stringify(event))
      .join("\n"),
  );
const outcomeOf = ({ status, findings: [finding], undecided }) =>
  undecided ?? (finding ? lineOf(finding.span) : status);

const STREAM = "loop; A->>B: x; end; A->>B: done";
const CHOICE = "alt; A->>B: x; C->>D: x; else; A->>B: y; C->>D: y; end";
const TAGGED = "A->>B: x1; A->>C: told";

test.each([
  [STREAM, "A!B:x A!B:x A!B:done B?A:x B?A:x B?A:done", "complete"],
  [STREAM, "A!B:x A!B:x B?A:x", "incomplete"],
  [STREAM, "", "incomplete"],
  [STREAM, "A>B:x B?A:x A!B:x", 3],
  [STREAM, "A!B:x A!B:done B?A:done", 3],
  [CHOICE, "C>D:y A>B:y", "complete"],
  [CHOICE, "C>D:y A>B:x", 3],
  ["par; A->>B: x; and; A->>B: y; end", "A!B:y A!B:x B?A:x B?A:y", "complete"],
  ["par; A->>B: x; B->>C: u; and; A->>B: x; B->>C: v; end", "A>B:x B>C:u A>B:x B>C:v", "complete"],
  ["par; A->>B: x; B->>C: u; and; A->>B: x; B->>C: v; end", "A>B:x B>C:v B>C:u", 5],
  ["loop; loop; A->>A: think; end; end; A->>B: x", "A>A:think A>B:x", "complete"],
  ["loop; C->>D: unseen; end; A->>B: x", "A>B:x A!B:x", 3],
  ["participant A as Alice; A->>B: log in()", "Alice>B:log_in", "complete"],
  ["alt; A->>B: a b; else; A->>B: a-b; end", "A>B:a_b", 1],
  [TAGGED, "A>B:x1=x A>C:told=", "complete"],
  [TAGGED, "A>B:x1=x A>C:told= A!B:other", 5],
  ["A->>B: x", "A>B:x1=x A>C:told=", "complete"],
])("%s, with the run '%s': %s", (statements, run, outcome) => {
  expect(outcomeOf(check(diagramOf(statements), run))).toBe(outcome);
});

test.each([
  [
    "A>B:x A!B:dnoe",
    "A sends 'dnoe' to B, but the diagram expects it to send 'x' to B (line 3) or send 'done' to B (line 5)",
    [3, 5],
  ],
  [
    "A!B:x B?A:done",
    "B receives 'done' from A, but the diagram expects it to receive 'x' from A (line 3)",
    [3],
  ],
  ["B?A:x", "B receives 'x' from A (line 3 of the diagram) before A has sent it", [3, 5]],
  ["A>B:done B!A:x", "B sends 'x' to A, but the diagram expects nothing more of it", []],
  ["Z!B:x", "Z sends 'x' to B, but the diagram has no participant 'Z'", []],
])("the departure of '%s' says what was expected", (run, message, lines) => {
  const [finding] = check(diagramOf(STREAM), run).findings;
  expect([finding.message, finding.steps.map(({ span }) => lineOf(span))]).toEqual([message, lines]);
});

test("a long run of independent choices is still decided", () => {
  const hmsc = diagramOf("loop; alt; A->>B: x; B->>A: y; else; C->>D: x; else; E->>F: x; end; end");
  const rounds = "A>B:x B>A:y C>D:x E>F:x ".repeat(100);
  expect(outcomeOf(check(hmsc, rounds))).toBe("complete");
  expect(outcomeOf(check(hmsc, `${rounds} A>B:x A!B:x`))).toBe(803);
});

const RUN = eventsOf("A>B:x A!B:y");

test.each([
  ["lines with blanks", `\n${RUN.map((event) => JSON.stringify(event)).join("\n \n")}\n`, 6],
  ["an array", JSON.stringify(RUN, null, 2), 14],
  ["a simulation", JSON.stringify({ status: 'a "trace" [', more: { trace: [] }, trace: RUN }, null, 2), 19],
])("a log may be %s", (_, text, line) => {
  const verdict = checkText(diagramOf(STREAM), text);
  expect([verdict.events, outcomeOf(verdict)]).toEqual([3, line]);
});

test.each([
  [
    '{"agent": "A"\n\n7',
    /1:1: error: this line is not valid JSON[^]*3:1: error: an event has to be a JSON object/,
  ],
  ['{"agent": "A", "action": "send", "peer": 1}', /'peer' has to be a string/],
  ['{"agent": "A", "action": "send", "peer": "B"}', /has no 'signal'/],
  ['{"agent": "A", "action": "recieve", "peer": "B", "signal": "x"}', /did you mean 'receive'/],
  ['{"status": "unrealizable"}', /no list 'trace'/],
  ['[\n{"agent": "A"}\n{', /3:1: error: the log is not valid JSON/],
])("the log %s is refused", (text, message) => {
  expect(() => checkText(diagramOf(STREAM), text)).toThrow(message);
});

/** Few labels, so that a log can be read in several ways. */
function blurred(hmsc) {
  const blur = (event) => ({ ...event, name: "xy"[Number(event.name.slice(1)) % 2] });
  const nodes = hmsc.nodes.map((node) => ({
    ...node,
    msc: { ...node.msc, events: node.msc.events.map(blur) },
  }));
  return { ...hmsc, nodes };
}

const wordOf = ({ agent, kind, peer, name }) => `${agent}${kind === "send" ? "!" : "?"}${peer}:${name}`;
const enabled = (events, done) =>
  events.filter(
    (event) =>
      !done.includes(event) &&
      [...event.above.filter(isMessage), ...(event.send ? [event.send] : [])].every((one) =>
        done.includes(one),
      ),
  );

/** How many of the words begin some linearisation. */
function longestMatch(events, words, done = []) {
  const fitting = enabled(events, done).filter((event) => wordOf(event) === words[done.length]);
  return Math.max(done.length, ...fitting.map((event) => longestMatch(events, words, [...done, event])));
}

test("the verdict is that of trying every linearisation of every path", () => {
  const seen = { complete: 0, incomplete: 0, departs: 0 };
  for (let seed = 0; seed < 200; seed++) {
    const random = seeded(seed);
    const hmsc = blurred(
      flatten(seed % 2 ? randomDiagram(random, { depth: 1 }) : randomGraph(random, { charts: 3 })),
    );
    let runs;
    try {
      runs = pathsFrom(hmsc, 0, 7)
        .slice(0, 60)
        .map((path) => ({ path, events: eventsOn(hmsc, path).filter(isMessage) }));
    } catch {
      continue;
    }
    if (runs.length === 60) continue;

    const { events } = pick(runs, random);
    const done = [];
    while (done.length < Math.min(6, events.length)) done.push(pick(enabled(events, done), random));
    const words = done.map(wordOf);
    if (random(3) && words.length > 0)
      words.splice(random(words.length), 0, ...words.splice(random(words.length), 1).slice(random(2)));

    const matches = runs.map(({ events }) => longestMatch(events, words));
    const isWhole = ({ path, events }, k) =>
      path.at(-1) === hmsc.end && events.length === matches[k] && matches[k] === words.length;
    const longest = Math.max(...matches);
    const outcome = longest < words.length ? longest + 1 : runs.some(isWhole) ? "complete" : "incomplete";
    const verdict = check(hmsc, words.join(" "));
    expect([seed, outcomeOf(verdict)]).toEqual([seed, outcome]);
    seen[verdict.status]++;
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});
