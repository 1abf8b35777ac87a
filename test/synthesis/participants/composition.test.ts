// Whatever is implemented, with or without a repair, makes only runs of its diagram, however messages are delayed.
import { expect, test } from "@jest/globals";
import { check } from "../../../src/index.js";
import { oneDiagramOf } from "../../../src/jobs/diagrams.js";
import { followsScripts } from "../../../src/machine/bench.js";
import { seeded } from "../../../src/machine/random.js";
import { rehearse } from "../../../src/machine/rehearsal.js";
import { flatten } from "../../../src/scenario/flatten.js";
import { writeDiagram } from "../../../src/scenario/formats/writers/write.js";
import { reachableNodes } from "../../../src/scenario/graph.js";
import { randomDiagram, randomGraph } from "../../scenario/random-diagrams.js";
import { implemented, runTogether } from "./network.js";

const SEEDS = Number(process.env.SEEDS ?? 40);

/** With few labels, many branches begin alike. */
function drawn(seed, format) {
  const random = seeded(seed);
  const options = { participants: 2 + random(3), oddities: false };
  const diagram =
    format === "z120" || format === "hmsc" ? randomGraph(random, options) : randomDiagram(random, options);
  const { text } = writeDiagram(flatten(diagram), format);
  if (format === "hmsc") return text.replace(/^data .*\n/gm, "");
  return seed % 2 === 0 ? text : text.replace(/\bm(\d+)\b/g, (_, number) => `m${number % 2}`);
}

async function hasTrap(text, format) {
  const { nodes, end } = flatten(await oneDiagramOf({ name: "drawn", text }, { format }));
  return nodes.some((_, start) => !reachableNodes(start, (node) => nodes[node].successors).has(end));
}

const valuesOf = (log, action) =>
  log
    .filter((event) => event.action === action)
    .map(({ agent, peer, signal, value }) =>
      action === "send" ? [`${agent} ${peer}`, signal, value] : [`${peer} ${agent}`, signal, value],
    )
    .sort((a, b) => a[0].localeCompare(b[0]));

test.each(["mermaid", "plantuml", "mscgen", "z120", "hmsc"])("random diagrams in %s", async (format) => {
  const seen = { plain: 0, repaired: 0, whole: 0 };
  for (let seed = 1; seed <= SEEDS; seed++) {
    const text = drawn(seed + 1000 * format.length + format.charCodeAt(1) * 10_000, format);
    const verdicts = await check(text, { format });
    if (verdicts.messages === 0 || verdicts.checks.fifo.result === "fail") continue;

    const { result, design: make } = await implemented(text, { format, repair: true, seed }).catch(
      (error) => {
        if (/no message or action/.test(error.message)) return {};
        throw error;
      },
    );
    if (result === undefined) continue;
    expect([text, result.reason]).toEqual([text, undefined]);
    const asDrawn = (await implemented(text, { format })).result.status;
    expect(asDrawn).toBe(result.repairs.length === 0 ? "synthesised" : "unrealizable");
    expect([result.repaired, (await implemented(result.repaired, { format })).result.reason]).toEqual([
      result.repaired,
      undefined,
    ]);
    seen[result.repairs.length === 0 ? "plain" : "repaired"]++;

    const { machine, members, bench } = make();
    const rehearsed = rehearse(machine, bench);
    expect([text, followsScripts(bench, rehearsed), rehearsed.surprises]).toEqual([text, true, []]);

    const canStick = await hasTrap(text, format);
    for (let round = 0; round < 4; round++) {
      const { log, isQuiet, failures, mayStop } = runTogether(members, seeded(seed + round), { turns: 150 });
      const judged = await check(result.repaired, {
        format,
        log: log.map((event) => JSON.stringify(event)).join("\n"),
      });
      expect([result.repaired, failures, judged.checks.log.findings]).toEqual([result.repaired, [], []]);
      if (!isQuiet) continue;

      expect([result.repaired, mayStop]).toEqual([result.repaired, true]);
      expect(valuesOf(log, "receive")).toEqual(valuesOf(log, "send"));
      if (!canStick && judged.log.status === "complete") seen.whole++;
      else expect([result.repaired, canStick]).toEqual([result.repaired, true]);
    }
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(4);
});
