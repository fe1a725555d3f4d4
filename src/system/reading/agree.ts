const ROUND_OFF = 1e-9;

/** Whether two values differ only by round-off, in numbers of their own size or of `scale`. */
export function agree(a: number, b: number, scale = 0): boolean {
  return Math.abs(a - b) <= ROUND_OFF * Math.max(Math.abs(a), Math.abs(b), scale);
}
