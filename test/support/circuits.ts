// Random scenarios without branches: a row of nodes, of which the last leads back to one of them, or nowhere.
import { compatibleNodes, scenarioText } from "./scenarios.js";

export function circuitText(count, random, options) {
  const lines = scenarioText(compatibleNodes(count, random, options), random).split("\n");
  const edges = Array.from({ length: count - 1 }, (_, k) => `N${k} -> N${k + 1}`);
  const back = random(8) > 0 ? [`N${count - 1} -> N${random(2) ? 0 : random(count)}`] : [];
  return [...lines.filter((line) => !/^N\d+ ->/.test(line)), ...edges, ...back].join("\n");
}
