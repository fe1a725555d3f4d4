/** The instants `origin + index * spacing`, for samples and for the ends of segments. */
export class TimeGrid {
  readonly origin: number;
  readonly spacing: number;
  // Where both are short decimals they are kept as integers, so that the third multiple of 0.1 is the 0.3 that a user
  // types, and not the double beside it.
  private readonly scale: number = 1;
  private readonly scaledOrigin: number;
  private readonly scaledSpacing: number;

  constructor(origin: number, spacing: number) {
    this.origin = this.scaledOrigin = origin;
    this.spacing = this.scaledSpacing = spacing;
    for (let scale = 1; scale <= 1e18; scale *= 10) {
      if (!isSmallInteger(origin * scale) || !isSmallInteger(spacing * scale)) continue;
      this.scale = scale;
      this.scaledOrigin = Math.round(origin * scale);
      this.scaledSpacing = Math.round(spacing * scale);
      break;
    }
  }

  at(index: number): number {
    return (this.scaledOrigin + index * this.scaledSpacing) / this.scale;
  }

  /** Whether two times differ by round-off alone. */
  same(a: number, b: number): boolean {
    const size = Math.max(Math.abs(a), Math.abs(b), Math.abs(this.origin));
    return Math.abs(a - b) <= 8 * Number.EPSILON * size + 1e-9 * Math.min(this.spacing, size);
  }

  /** The index of the first instant that is clearly after `time`. */
  after(time: number): number {
    const nearest = this.nearest(time);
    return this.at(nearest) > time && !this.same(this.at(nearest), time) ? nearest : nearest + 1;
  }

  /** The index of the last instant that is clearly before `time`. */
  before(time: number): number {
    const nearest = this.nearest(time);
    return this.at(nearest) < time && !this.same(this.at(nearest), time) ? nearest : nearest - 1;
  }

  /** The instant that `time` is, to round-off; or `time` itself, where it falls between two. */
  snap(time: number): number {
    const instant = this.at(this.nearest(time));
    return this.same(instant, time) ? instant : time;
  }

  private nearest(time: number): number {
    return Math.round((time - this.origin) / this.spacing);
  }
}

function isSmallInteger(value: number): boolean {
  const size = Math.abs(value);
  return size < 1e11 && Math.abs(value - Math.round(value)) <= 2 * Number.EPSILON * size;
}
