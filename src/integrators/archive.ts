/** Saves or restores state. One `persist` method serves both, so that the two can never disagree. */
export interface Archive {
  /** Returns the value, or the one saved in its place. */
  number(value: number): number;
  /** Saves the arrays, or fills them. */
  arrays(...arrays: Float64Array[]): void;
}

export function saveState(persist: (archive: Archive) => void): Float64Array {
  const parts: ArrayLike<number>[] = [];
  persist({
    number(value: number): number {
      parts.push([value]);
      return value;
    },
    arrays: (...arrays: Float64Array[]): void => void parts.push(...arrays),
  });
  const state = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  let next = 0;
  for (const part of parts) {
    state.set(part, next);
    next += part.length;
  }
  return state;
}

/** False where the state has another length than `persist` asks for. What was restored must then be thrown away. */
export function restoreState(state: Float64Array, persist: (archive: Archive) => void): boolean {
  let next = 0;
  persist({
    number: (): number => state[next++] ?? 0,
    arrays(...arrays: Float64Array[]): void {
      for (const array of arrays) {
        array.set(state.subarray(next, next + array.length));
        next += array.length;
      }
    },
  });
  return next === state.length;
}
