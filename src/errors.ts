/** Input that romsim refuses. The message names the file, the place and the cure. Exit status 2. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** A refused value, raised by code that knows its key but not its file. The reader of the file adds the place. */
export class KeyError extends InputError {
  readonly key: string;

  constructor(key: string, message: string) {
    super(message);
    this.key = key;
  }
}

/** A refusal with `subject` before its message. Any other error is returned as it is. */
export function blamedOn(subject: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${subject}: ${error.message}`) : error;
}

/** An analysis that could not go on. The message says when and why. Exit status 1. */
export class AnalysisError extends Error {
  override readonly name: string = 'AnalysisError';
}

/** Receives what the user should know but that does not stop the work. */
export type Warn = (message: string) => void;

/** ` Did you mean "tip"?` when a candidate is close to the word, and otherwise nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  let best = '';
  let bestDistance = Math.max(1, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= bestDistance) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best ? ` Did you mean "${best}"?` : '';
}

/** Insertions, deletions, changes and swaps of neighbours that turn one word into the other. */
function editDistance(a: string, b: string): number {
  const cost = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const change = cost[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? cost[i - 2][j - 2] + 1 : change;
      cost[i][j] = Math.min(change, swap, cost[i - 1][j] + 1, cost[i][j - 1] + 1);
    }
  }
  return cost[a.length][b.length];
}
