// The sizes of the default framing, which the links of all targets share.
import { widthOf, type DataType } from "../machine/types.js";

/** How many bytes the payload of a signal that carries the type may have. */
export function payloadSize(type: DataType | undefined): { least: number; most: number } {
  if (type === undefined) return { least: 0, most: 0 };
  if (typeof type === "string") {
    const size = Math.ceil(widthOf(type) / 8);
    return { least: size, most: size };
  }
  if (type.kind === "bytes")
    return { least: 1, most: Math.ceil(type.most.toString(2).length / 7) + type.most };

  const fields = type.fields.map((field) => payloadSize(field.type));
  const sum = (bound: "least" | "most"): number => fields.reduce((total, field) => total + field[bound], 0);
  return { least: sum("least"), most: sum("most") };
}
