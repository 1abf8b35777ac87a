// The lines and blocks of PlantUML that only decorate a diagram: notes, titles, styles and spacing.

export interface Block {
  /** The line that ends it, as users write it. */
  readonly ending: string;
  readonly closer: RegExp;
  /** Lines that open another of the same inside it. */
  readonly opener?: RegExp;
}

const BLOCKS: readonly (readonly [RegExp, Block])[] = [
  [
    /^(?:[&/]\s*)?[hr]?note\s(?:[^:"<[]|"[^"]*"|<<[^>]*>>|\[\[[^\]]*\]\]|:(?<=[#;](?:back|line|text|header):))*$/i,
    { ending: "end note", closer: /^end\s*[hr]?note$/i },
  ],
  [/^---$/, { ending: "---", closer: /^---$/ }],
  [/^title$/i, { ending: "end title", closer: /^end\s*title$/i }],
  [/^caption$/i, { ending: "end caption", closer: /^end\s*caption$/i }],
  [/^(?:(?:left|right|center)\s*)?header$/i, { ending: "end header", closer: /^end\s*header$/i }],
  [/^(?:(?:left|right|center)\s*)?footer$/i, { ending: "end footer", closer: /^end\s*footer$/i }],
  [/^legend(?:\s+(?:top|bottom|left|right|center))*$/i, { ending: "end legend", closer: /^end\s*legend$/i }],
  [/^<style>(?!.*<\/style>$)/i, { ending: "</style>", closer: /<\/style>$/i }],
  [/^skinparam\b.*\{$/i, { ending: "}", closer: /^\}$/, opener: /\{$/ }],
  [/^sprite\s.*\{$/i, { ending: "}", closer: /\}$/ }],
  [/^sprite\s+\S+\s+<svg(?!.*<\/svg>$)/i, { ending: "</svg>", closer: /<\/svg>$/i }],
];

const WORDS =
  "[hr]?note|title|caption|legend|(?:(?:left|right|center)\\s*)?(?:header|footer)|mainframe|skinparam(?:locked)?|skin|" +
  "sprite|scale|hide|show|footbox|autonumber|(?:auto|ignore\\s*)?newpage|url|rotate|minwidth|page";
const LINE = new RegExp(
  `^(?:(?:[&/]\\s*)?(?:${WORDS})(?:[\\s:]|$)|<style>|==.*==$|(?:\\.{3}|…)(?:.*(?:\\.{3}|…)|\\.*)$|\\|\\|\\d*\\|+$|` +
    "(?:left to right|top to bottom) direction$)",
  "i",
);

/** The block that this line opens, if it does. */
export function blockOpenedBy(line: string): Block | undefined {
  return BLOCKS.find(([opening]) => opening.test(line))?.[1];
}

/** The position of the line that ends the block opened at `first`, or else the number of lines. */
export function endOfBlock(block: Block, lines: readonly { readonly text: string }[], first: number): number {
  let depth = 1;
  for (let position = first + 1; position < lines.length; position++) {
    const { text } = lines[position]!;
    // A note or a legend may hold a whole diagram between `{{` and `}}`.
    if (block.opener?.test(text) || /^\{\{\w*$/.test(text)) depth++;
    else if (text === "}}" && depth > 1) depth--;
    else if (block.closer.test(text) && (block.opener || depth === 1) && --depth === 0) return position;
  }
  return lines.length;
}

export function isDecoration(line: string): boolean {
  return LINE.test(line);
}
