// What each message of a diagram carries between the generated participants.
import { carriedBy, type Bytes } from "../../machine/types.js";
import type { Hmsc } from "../../scenario/hmsc.js";
import { labelsOf, signalWords, statedType, untypedWord, type Typing } from "../../scenario/payloads.js";
import type { Signal } from "./facade.js";

const OPAQUE: Bytes = { kind: "bytes", most: 256 };

/** `drawn` gives the labels before a repair, and null for the messages that it has added, which carry nothing. */
export function signalsOf(
  hmsc: Hmsc,
  drawn: ReadonlyMap<string, string | null>,
  { data, control }: Typing,
): (label: string) => Signal {
  const declared = hmsc.diagram.data;
  const signals = new Map<string, Signal>();
  for (const [label, word] of signalWords(labelsOf(hmsc))) {
    const isBare = declared !== undefined || control.some(({ text }) => text === word);
    const stated = data.get(word) ?? declared?.get(label) ?? (isBare ? undefined : statedType(label, word));
    const isOpaque = stated === undefined && !isBare;
    signals.set(label, { word, carries: isOpaque ? OPAQUE : carriedBy(stated), isOpaque });
  }
  return (label) =>
    signals.get(label) ?? {
      carries: undefined,
      isOpaque: false,
      ...signals.get(drawn.get(label) ?? label),
      word: untypedWord(label),
    };
}
