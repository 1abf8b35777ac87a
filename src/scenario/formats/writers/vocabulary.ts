// The words that stand for a graph's participants and labels, in the notations that have no free text.
import type { Hmsc } from "../../hmsc.js";
import { wordFor, wordsFor } from "../../spelling.js";

export type Spell = (text: string) => string;

export interface Vocabulary {
  readonly agents: ReadonlyMap<string, string>;
  /** Of messages, actions and timers. */
  readonly labels: ReadonlyMap<string, string>;
}

/** A reserved word gets a `_`. */
export function spellingWithout(isReserved: (word: string) => boolean): Spell {
  return (text) => {
    const word = wordFor(text.normalize("NFC"));
    return isReserved(word) ? `${word}_` : word;
  };
}

export function vocabularyOf(
  { participants, nodes }: Hmsc,
  spellAgent: Spell,
  spellLabel: Spell,
): Vocabulary {
  const events = nodes.flatMap(({ msc }) => msc.events);
  return {
    agents: wordsFor([...participants, ...events.map(({ agent }) => agent)], spellAgent),
    labels: wordsFor(
      events.map(({ name }) => name),
      spellLabel,
    ),
  };
}
