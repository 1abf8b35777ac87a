// Fetches the files that an input includes, through the caller.
import { posix } from "node:path";
import type { Includer } from "../text/source.js";
import { decodePossiblyEmpty } from "../text/decode.js";
import type { Content } from "./job.js";

export interface IncludeOptions {
  /** Gives the content of a file that the input includes, or undefined. Its path is joined to the folder of `name`. */
  readonly include?: ((path: string) => Content | undefined) | undefined;
}

export function includerOf({ include }: IncludeOptions): Includer {
  const sources = new Map<string, ReturnType<Includer>>();
  return (path, from) => {
    const [folder, relative] = [posix.dirname(from.name.replaceAll("\\", "/")), path.replaceAll("\\", "/")];
    const name = /^(?:[A-Za-z]:)?\//.test(relative)
      ? posix.normalize(relative)
      : posix.join(folder, relative);
    if (!sources.has(name)) {
      const content = include?.(name);
      const refusal = include
        ? `there is no file '${name}' that can be read`
        : "the option 'include' is not given";
      sources.set(
        name,
        content === undefined ? { refusal } : { ...decodePossiblyEmpty(content, name), isIncluded: true },
      );
    }
    return sources.get(name)!;
  };
}
