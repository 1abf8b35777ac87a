// A position in one line, which moves over what is recognised.

export class Cursor {
  constructor(
    readonly text: string,
    public position = 0,
  ) {}

  get rest(): string {
    return this.text.slice(this.position);
  }

  get isAtEnd(): boolean {
    return this.position === this.text.length;
  }

  /** The pattern has to be sticky. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0];
    this.position += found?.length ?? 0;
    return found;
  }

  /** Takes the blanks before it too, and stays where it is if there is no match. */
  next(pattern: RegExp): string | undefined {
    const start = this.position;
    this.take(/\s*/y);
    const found = this.take(pattern);
    if (found === undefined) this.position = start;
    return found;
  }
}
