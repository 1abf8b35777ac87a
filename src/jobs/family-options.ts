// The options that complete the problem of one family.
import { decode } from "../text/decode.js";
import type { Source } from "../text/source.js";
import type { Content } from "./job.js";

export interface FamilyOptions {
  /** For a landing problem. 1 by default. */
  readonly runways?: number | undefined;
  /** For a task table: the content of its table of resources. */
  readonly resources?: Content | undefined;
  /** That file's name, for messages. */
  readonly resourcesName?: string | undefined;
  /** For a task table: the time before which only pinned tasks start, written as the table writes times. */
  readonly now?: string | undefined;
}

export function familyOptionsOf({ runways, resources, resourcesName = "resources", now }: FamilyOptions): {
  runways: number | undefined;
  resources: Source | undefined;
  now: string | undefined;
} {
  return { runways, resources: resources === undefined ? undefined : decode(resources, resourcesName), now };
}
