/**
 * Finds which piece of the time axis holds a time. Piece 0 lies before the first boundary, and piece k starts at
 * boundary k − 1. It looks first where it last was, so that a run pays the same for a million pieces as for ten.
 */
export class Pieces {
  private last = 0;

  /** Takes times in ascending order. */
  constructor(readonly boundaries: Float64Array) {}

  indexOf(t: number): number {
    const { boundaries, last } = this;
    let low = Math.max(last - 2, 0);
    let high = Math.min(last + 2, boundaries.length);
    if (low > 0 && t < boundaries[low - 1]) low = 0;
    if (high < boundaries.length && t >= boundaries[high]) high = boundaries.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (t < boundaries[middle]) high = middle;
      else low = middle + 1;
    }
    this.last = low;
    return low;
  }

  startOf(piece: number): number {
    return piece > 0 ? this.boundaries[piece - 1] : -Infinity;
  }

  endOf(piece: number): number {
    return piece < this.boundaries.length ? this.boundaries[piece] : Infinity;
  }

  after(t: number): number {
    return this.endOf(this.indexOf(t));
  }
}
