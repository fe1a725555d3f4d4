import type { Equations } from '../system/equations/equations.js';
import { rowTimes } from '../system/rows.js';
import type { Row } from '../system/system.js';
import type { Channels } from './channels.js';

/** The pieces in which the elements are followed along a jump. */
const PIECES = 256;

/** The jump is tried in this part of a step's length, which leaves a bounded force no impulse to speak of. */
const BREVITY = 1e-9;

/** What the elements did along a jump. */
export interface JumpEffect {
  /** For each channel, the work of its force at rest, less that of its folded stiffness. */
  readonly work: Float64Array;
  /** On each of the system's coordinates, the impulse with which their dashpots resisted. */
  readonly impulse: Float64Array;
}

/** Follows the elements from the displacement `from` along `moved`, and leaves their memory as it was. */
export function followJump(
  { system }: Equations,
  { elements, folded, count }: Channels,
  from: Float64Array,
  moved: Float64Array,
  stepLength: number,
): JumpEffect {
  const work = new Float64Array(count);
  const impulse = new Float64Array(system.size);
  const resist = (row: Row, size: number): void => {
    for (const [k, i] of row.indices.entries()) impulse[i] += size * row.values[k];
  };
  for (const element of system.elements) {
    if (element.kind === 'pair' && element.law.linear)
      for (const row of element.rows) resist(row, element.law.linear.c * rowTimes(row, moved));
  }

  const [start, travel] = [from, moved].map((motion) => elements.rows.map((row) => rowTimes(row, motion)));
  if (travel.every((distance) => distance === 0)) return { work, impulse };
  const duration = BREVITY * stepLength;
  for (let piece = 0; piece < PIECES; piece++) {
    for (let j = 0; j < count; j++) elements.u[j] = start[j] + (travel[j] * (piece + 0.5)) / PIECES;
    elements.v.fill(0);
    elements.evaluate();
    for (let j = 0; j < count; j++) work[j] += ((elements.force[j] - folded[j] * elements.u[j]) * travel[j]) / PIECES;
    for (let j = 0; j < count; j++) elements.v[j] = travel[j] / duration;
    elements.evaluate();
    for (const [j, { element }] of elements.owners.entries()) {
      if (element.kind !== 'pair' || !element.law.linear)
        resist(elements.rows[j], (elements.force[j] * duration) / PIECES);
    }
  }
  return { work, impulse };
}

/** Moves each element's memory to the motion after a jump, which it would otherwise take as part of the next step. */
export function commitJump({ elements }: Channels, displacement: Float64Array, velocity: Float64Array): void {
  for (const [j, row] of elements.rows.entries()) {
    elements.u[j] = rowTimes(row, displacement);
    elements.v[j] = rowTimes(row, velocity);
  }
  elements.commit();
}
