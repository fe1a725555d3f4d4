const WIDTH = 24;
/** A job that ends sooner than this, in milliseconds, shows no bar. It is also the time between redraws. */
const DELAY = 200;

/** One line on standard error, where that is a terminal, with the part done and the time left. */
export class ProgressBar {
  private began = Date.now();
  private drawn = this.began;
  private visible = false;

  /** Starts the estimate of the time left again, for the next stage of a job. */
  restart(): void {
    this.began = Date.now();
  }

  update(fraction: number, note: string): void {
    const now = Date.now();
    if (now - this.drawn < DELAY || !process.stderr.isTTY) return;
    [this.drawn, this.visible] = [now, true];
    const filled = Math.round(WIDTH * fraction);
    const left = fraction > 0 ? `, ${duration(((now - this.began) / 1000) * (1 / fraction - 1))} left` : '';
    const line = `[${'#'.repeat(filled).padEnd(WIDTH, '-')}] ${Math.floor(100 * fraction)}%  ${note}${left}`;
    // A line that wrapped could not be drawn over.
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  /** Call before printing anything else. */
  clear(): void {
    if (this.visible) process.stderr.write('\r\x1b[K');
    this.visible = false;
  }
}

/** "12 s", "3 min 5 s", "2 h 10 min". */
export function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}
