import type { Memory } from '../law.js';
import { copyMemory, memoryOf } from '../memory.js';
import { describeValue } from './source.js';

/** A plug-in works on a copy of an element's memory, which becomes the real one only when a step is accepted. */
export class WorkingMemory {
  readonly values = memoryOf();

  /** Starts a trial. */
  open(memory: Memory): Memory {
    copyMemory(memory, this.values);
    return this.values;
  }

  /** Keeps the trial's changes, or else says what the plug-in did that could not be saved. */
  keep(memory: Memory): string | undefined {
    const { values } = this;
    for (let k = 0; k < values.length; k++) {
      if (typeof values[k] !== 'number') return `left memory[${k}] = ${describeValue(values[k])}`;
    }
    for (const key in values) if (!/^\d+$/.test(key)) return `set memory.${key}`;
    copyMemory(values, memory);
    return undefined;
  }
}

export const MEMORY_CURE = 'Memory is a list of numbers.';
export const STATE_CURE =
  'Keep whatever it remembers in "memory": any other variable also sees rejected steps and the other elements.';
