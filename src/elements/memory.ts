import type { Memory } from './law.js';

/**
 * A copy of the values that V8 stores as unboxed doubles from the start. It would store a list of whole numbers
 * differently, and a law that meets both kinds of array runs slower.
 */
export function memoryOf(values: Iterable<number> = []): Memory {
  const memory = [0.5];
  memory.pop();
  for (const value of values) memory.push(value);
  return memory;
}

/** Makes `target` equal to `source`, in place. */
export function copyMemory(source: readonly number[], target: Memory): void {
  while (target.length > source.length) target.pop();
  for (let k = 0; k < source.length; k++) target[k] = source[k];
}
