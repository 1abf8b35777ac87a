// Rows of one width in flat typed arrays. It grows a page at a time, so no row ever moves.

/** No row. */
export const NONE = -1;

const PAGE_CELLS = 2 ** 16;

export class Arena<Page extends Int32Array | Float64Array> {
  private readonly pages: Page[] = [];
  private readonly released: number[] = [];
  private readonly pageShift: number;
  private rows = 0;

  constructor(
    private readonly PageType: new (cells: number) => Page,
    readonly width: number,
  ) {
    this.pageShift = Math.max(0, Math.floor(Math.log2(PAGE_CELLS / Math.max(1, width))));
  }

  /** Of the rows that have been handed out since it was last cleared. */
  get bytes(): number {
    return this.rows * this.width * (this.pages[0]?.BYTES_PER_ELEMENT ?? 0);
  }

  /** A row with any content. Rows count up from 0 while none has been released. */
  allocate(): number {
    const reused = this.released.pop();
    if (reused !== undefined) return reused;

    if (this.rows >> this.pageShift === this.pages.length) {
      this.pages.push(new this.PageType(this.width << this.pageShift));
    }
    return this.rows++;
  }

  release(row: number): void {
    this.released.push(row);
  }

  /** Releases every row, and keeps the pages. */
  clear(): void {
    this.rows = this.released.length = 0;
  }

  pageOf(row: number): Page {
    return this.pages[row >> this.pageShift]!;
  }

  /** Where the row begins in its page. */
  startOf(row: number): number {
    return (row & ((1 << this.pageShift) - 1)) * this.width;
  }

  get(row: number, column: number): number {
    return this.pageOf(row)[this.startOf(row) + column]!;
  }

  set(row: number, column: number, value: number): void {
    this.pageOf(row)[this.startOf(row) + column] = value;
  }

  write(row: number, cells: Page): void {
    this.pageOf(row).set(cells, this.startOf(row));
  }

  /** Fills `cells` from the beginning of the row. */
  read(row: number, cells: Page): void {
    const page = this.pageOf(row);
    const start = this.startOf(row);
    for (let column = 0; column < cells.length; column++) cells[column] = page[start + column]!;
  }
}
