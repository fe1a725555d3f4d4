import { join } from 'node:path';
import { Point } from '../../src/elements/law.js';
import { createLaw, findLaw } from '../../src/elements/library.js';
import { memoryOf } from '../../src/elements/memory.js';
import { root } from './index.js';

export const shippedPlugin = (name) => join(root, 'nlelements', name);

export const lawOf = (type, keys, options) => createLaw(findLaw(type), keys, options).law;

/** One element of a law: `trial` evaluates it, and `moveTo` also commits. x is u unless given. */
export function elementOf(law, memory = memoryOf(law.initialMemory)) {
  const trial = (inputs) => {
    const point = Object.assign(new Point(), { x: inputs.u ?? 0 }, inputs);
    law.force(point, memory);
    return point;
  };
  const moveTo = (inputs) => {
    const point = trial(inputs);
    law.commit?.(point, memory);
    return point;
  };
  return { memory, trial, moveTo };
}

/** The force at each displacement, each reached in one step. */
export function forcesAlong(law, path) {
  const element = elementOf(law);
  return path.map((u) => element.moveTo({ u }).force);
}
