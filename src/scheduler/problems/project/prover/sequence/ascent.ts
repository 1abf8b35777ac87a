// Climbs a concave function that has kinks, by Shor's r-algorithm (Minimization Methods for Non-Differentiable Functions,
// 1985). Space is stretched across each ridge that is crossed, so that steps run along it.

const DILATION = 3;
const LONGER = 1.3;
const SHORTER = 0.95;

export class Ascent {
  /** Where the next slope is wanted. */
  readonly point: Float64Array;
  /** Row by row, the map from the stretched space. */
  private readonly basis: Float64Array[];
  private direction: Float64Array | undefined;
  private lastSlope: Float64Array;
  private strides = 0;

  /** It starts at 0, with steps of about `step` times the scale of each coordinate. */
  constructor(
    scales: readonly number[],
    private step: number,
  ) {
    this.point = new Float64Array(scales.length);
    this.lastSlope = new Float64Array(scales.length);
    this.basis = scales.map((scale, row) => new Float64Array(scales.length).fill(scale, row, row + 1));
  }

  /** Takes a subgradient at `point`, and moves that. Gives the distance. */
  move(slope: Float64Array): number {
    if (this.direction && dot(slope, this.direction) > 0) {
      if (++this.strides > 1) this.step *= LONGER;
    } else {
      if (this.direction) this.dilate(slope.map((value, k) => value - this.lastSlope[k]!));
      if (this.strides === 0) this.step *= SHORTER;
      this.direction = this.unstretched(this.stretched(slope));
      this.lastSlope = slope;
      this.strides = 0;
    }
    const { point, direction, step } = this;
    for (let k = 0; k < point.length; k++) point[k]! += step * direction[k]!;
    return step * Math.sqrt(dot(direction, direction));
  }

  private dilate(change: Float64Array): void {
    const across = this.stretched(change);
    for (const row of this.basis) {
      const factor = (1 / DILATION - 1) * dot(row, across);
      for (let k = 0; k < row.length; k++) row[k]! += factor * across[k]!;
    }
  }

  /** Of length 1, unless it is 0. */
  private stretched(slope: Float64Array): Float64Array {
    const image = new Float64Array(slope.length);
    for (const [index, row] of this.basis.entries())
      for (let k = 0; k < row.length; k++) image[k]! += slope[index]! * row[k]!;
    const length = Math.sqrt(dot(image, image)) || 1;
    return image.map((value) => value / length);
  }

  private unstretched(vector: Float64Array): Float64Array {
    return vector.map((_, row) => dot(this.basis[row]!, vector));
  }
}

function dot(one: Float64Array, other: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < one.length; k++) sum += one[k]! * other[k]!;
  return sum;
}
