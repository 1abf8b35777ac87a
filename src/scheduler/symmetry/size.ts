// How much there is to say of some processes.
import type { Process } from "../../automata/model.js";

export function sizeOf(processes: readonly Process[]): number {
  return processes.reduce((sum, { locations, edges }) => sum + locations.length + edges.length, 0);
}
