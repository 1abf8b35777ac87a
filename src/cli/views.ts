// The input of `convert` and `simulate`: one file, or a view of each agent and their glue.
import type { AgentView, ConvertOptions } from "../index.js";
import { failUsage } from "../text/diagnostics.js";
import { stemOf } from "../text/source.js";
import { repeated, text } from "./flags.js";
import { nameOf, readInput, STANDARD_INPUT } from "./input.js";

export const VIEW_FLAGS = {
  view: repeated("AGENT=FILE: that agent's own description; once for each agent, in place of the file"),
  glue: text("A file of data, control, map, drop and require, for views or a sequence diagram"),
} as const;

interface Given {
  readonly file: string | undefined;
  readonly view: readonly string[] | undefined;
  readonly glue: string | undefined;
}

interface Read {
  readonly input: Uint8Array | AgentView[];
  readonly glue: Pick<ConvertOptions, "glue" | "glueName">;
  /** What the folder of the code is named after. */
  readonly file: string;
}

export async function readInputs({ file, view, glue: glueFile }: Given): Promise<Read> {
  if (file === undefined && view === undefined)
    failUsage("name a file, or '-' for standard input", "or give '--view AGENT=FILE' for each agent");
  if (file !== undefined && view !== undefined) failUsage("give either a file or views, not both");

  const named = (view ?? []).map(agentAndFile);
  const files = [file, glueFile, ...named.map(({ path }) => path)];
  if (files.filter((path) => path === STANDARD_INPUT).length > 1)
    failUsage("only one file can be standard input");

  const glue = glueFile === undefined ? {} : { glue: await readInput(glueFile), glueName: nameOf(glueFile) };
  if (file !== undefined) return { input: await readInput(file), glue, file };

  const input: AgentView[] = [];
  for (const { agent, path } of named)
    input.push({ agent, name: nameOf(path), content: await readInput(path) });
  const stems = named.map(({ path }) => stemOf({ name: nameOf(path), text: "" }));
  return { input, glue, file: `${stems.join("-")}.hmsc` };
}

function agentAndFile(given: string): { agent: string; path: string } {
  const [, agent, path] = /^([^=]+)=(.+)$/s.exec(given) ?? [];
  if (agent === undefined || path === undefined)
    failUsage(
      `'--view ${given}' does not name both an agent and a file`,
      "write it like '--view Master=master.hmsc'",
    );
  return { agent: agent.trim(), path };
}
