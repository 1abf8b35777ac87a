// Turns a label in PlantUML's markup, Creole with some HTML, into plain text on one line.
import { oneLine, withoutEntities } from "../markup.js";

/** PlantUML has fewer tags than HTML, so that `List<A>` and `<code>` are text. */
const TAG = new RegExp(
  String.raw`</?(?:[biusw]|strike|del|plain|su[bp]|color|back|size|font|math|latex)>|` +
    String.raw`<(?:[usw]|strike|back|img|qrcode|space):[^<>]*>|<(?:color|size|font)(?::|\s+(?=[#\d])|\s+\w+\s*=)[^<>]*>|` +
    String.raw`<color \w+>|<font [\w -]+>|<img\s[^<>]*>|<(?:#\w+)?[$&][\w-]+(?:[{,*][^<>]*)?>|<(?:#\w+)?:\w+:>`,
  "gi",
);
const PAIRED = [/\*\*/, /(?<!:)\/\//, /""/, /--/, /__/, /~~/];
const LINK = /\[\[([^[\]]*)\]\]/g;

export function plainLabel(label: string): string {
  const lines = label
    .replace(/~([~*/"_<[#=-])(?<!~~)/g, (_, mark: string) => `&#${mark.charCodeAt(0)};`)
    .replace(/\\[\\nlrt]|<br ?\/?>/gi, (mark) => {
      if (mark === "\\\\") return "&#92;";
      return mark === "\\t" ? " " : /^\\[A-Z]/.test(mark) ? mark : "\n";
    })
    .replace(LINK, (_, link: string) => textOfLink(link.trim()))
    .replace(TAG, "")
    .replace(/<U\+([\da-f]{4,6})>/gi, "&#x$1;")
    .replaceAll("%autonumber%", "")
    .split("\n");
  return oneLine(withoutEntities(lines.map(withoutEmphasis).join(" ")));
}

/** A link shows its label, or else its address. */
function textOfLink(link: string): string {
  const [whole, address] = /^("[^"]*"|[^\s{]*)\s*(?:\{[^{}]*\})?/.exec(link)!;
  return link.slice(whole.length).trim() || address!;
}

function withoutEmphasis(line: string): string {
  let text = line.replace(/^\s*=+ (?!.*=)/, "");
  for (const mark of PAIRED) {
    const parts = text.split(mark);
    const unpaired = parts.length % 2 === 0 ? parts.pop()! : undefined;
    text = parts.join("") + (unpaired === undefined ? "" : mark.exec(text)![0] + unpaired);
  }
  return text;
}
