// The two changes that a repair makes: a message that announces a branch, and a tag on a message that is there.
import type { Branch, Choice, Hmsc } from "../../scenario/hmsc.js";
import { arrowMsc, inSequence, isPassing, type Gap, type Msc, type Passing } from "../../scenario/msc.js";
import { Namer, spokenWords, wordFor } from "../../scenario/spelling.js";

export interface Announcement {
  readonly kind: "message";
  readonly branch: Branch;
  readonly from: string;
  readonly to: string;
  readonly label: string;
}

export interface Tag {
  readonly kind: "tag";
  readonly receive: Passing;
  /** Undefined where the source is edited, which changes every copy of the arrow. */
  readonly node: number | undefined;
  /** What is appended to the label, and the whole new label. */
  readonly tag: string;
  readonly label: string;
}

export type Edit = Announcement | Tag;

const MOST_WORDS = 8;

/** A few plain words for a branch. They need no escaping in any notation. */
export function wordsOfBranch({ kind }: Choice, { guard, isBypass }: Branch): string {
  const words = spokenWords(guard).slice(0, MOST_WORDS).join(" ");
  if (kind === "loop") return `${isBypass ? "done" : "next"} ${words}`.trim();
  if (isBypass) return words === "" ? "skipped" : `not ${words}`;
  return words || "chosen";
}

/** Gives one object for each edit, with a label that no other message has. */
export class Edits {
  /** The source is edited in place. In the other notations the diagram is written anew, with words for labels. */
  readonly isInPlace: boolean;

  private readonly labels: Namer;
  private readonly names = new Map<Branch, string>();
  private readonly made = new Map<object, Map<string, Edit>>();

  constructor(hmsc: Hmsc) {
    this.isInPlace = !["z120", "hmsc"].includes(hmsc.diagram.notation);
    this.labels = new Namer(hmsc.nodes.flatMap(({ msc }) => msc.events.map(({ name }) => name)));
  }

  /** Undefined where the source has no place for it. */
  announcement(choice: Choice, branch: Branch, from: string, to: string): Edit | undefined {
    if (this.isInPlace && !branch.gap) return undefined;
    return this.once(branch, JSON.stringify([from, to]), () => {
      const words = wordsOfBranch(choice, branch);
      if (!this.names.has(branch))
        this.names.set(branch, this.labels.name(this.isInPlace ? words : wordFor(words)));
      return { kind: "message", branch, from, to, label: this.names.get(branch)! };
    });
  }

  tag(choice: Choice, branch: Branch, receive: Passing, within: number): Edit | undefined {
    if (this.isInPlace && !receive.labelEnd) return undefined;

    const node = this.isInPlace ? undefined : within;
    return this.once(receive, String(node), () => {
      const words = wordsOfBranch(choice, branch);
      if (!this.isInPlace)
        return {
          kind: "tag",
          receive,
          node,
          tag: words,
          label: this.labels.name(wordFor(`${receive.name} ${words}`)),
        };

      // The closing bracket comes after the number that sets a name apart.
      const own = isUnlabelled(receive.labelEnd!, receive) ? "" : `${receive.name} `;
      const label = `${this.labels.name(`${own}(${words}`)})`;
      return { kind: "tag", receive, node, tag: label.slice(own.length), label };
    });
  }

  private once(owner: object, key: string, make: () => Edit): Edit {
    const made = this.made.get(owner) ?? new Map<string, Edit>();
    if (!made.has(key)) this.made.set(owner, made.set(key, make()));
    return made.get(key)!;
  }
}

function isUnlabelled({ before = "" }: Gap, { name }: Passing): boolean {
  return name === "unnamed" && before !== " ";
}

/** In the order in which they are made and written. */
export function inOrder(edits: readonly Edit[], { participants }: Hmsc): Edit[] {
  const placeOf = (edit: Edit): number =>
    edit.kind === "tag" ? edit.receive.span.start : (edit.branch.gap?.at ?? edit.branch.span).start;
  const rankOf = (edit: Edit): number => (edit.kind === "tag" ? 0 : participants.indexOf(edit.to));
  return edits.toSorted((a, b) => placeOf(a) - placeOf(b) || rankOf(a) - rankOf(b));
}

/** The nodes keep their numbers. */
export function edited(hmsc: Hmsc, edits: readonly Edit[]): Hmsc {
  const announcements = new Map<Branch | undefined, Msc[]>();
  const tags = new Map<object, Tag[]>();
  for (const edit of inOrder(edits, hmsc)) {
    if (edit.kind === "tag") tags.set(edit.receive, [...(tags.get(edit.receive) ?? []), edit]);
    else {
      const { branch, from, to, label } = edit;
      announcements.set(branch, [
        ...(announcements.get(branch) ?? []),
        arrowMsc(from, to, label, branch.span),
      ]);
    }
  }

  const nodes = hmsc.nodes.map((node, number) => {
    const added = announcements.get(node.branch);
    if (added) return { ...node, msc: inSequence(added), isJunction: false };
    if (!node.msc.events.some((event) => tags.has(event))) return node;

    const events = node.msc.events.map((event, position) => {
      const receive = event.kind === "send" ? node.msc.events[node.msc.partners[position]!] : event;
      const tag = receive && tags.get(receive)?.find((one) => (one.node ?? number) === number);
      return tag && isPassing(event) ? { ...event, name: tag.label } : event;
    });
    return { ...node, msc: { ...node.msc, events } };
  });
  const { diagram } = hmsc;
  const retyped = [...tags.values()].flat().flatMap(({ receive, label }) => {
    const type = diagram.data?.get(receive.name);
    return type ? [[label, type] as const] : [];
  });
  return {
    ...hmsc,
    nodes,
    diagram: { ...diagram, data: diagram.data && new Map([...diagram.data, ...retyped]) },
  };
}
