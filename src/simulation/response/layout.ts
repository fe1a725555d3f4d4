import type { SeriesName, TableName } from './histories.js';
import type { RecordedElement } from './response.js';

/** The names in a response file, which its writer and its reader share. docs/response-file.md describes them. */
export const RESPONSE_FORMAT = 'romsim response';
export const RESPONSE_VERSION = 1;

export const HISTORY_VARIABLES: Readonly<Record<SeriesName | TableName, readonly [name: string, meaning: string]>> = {
  time: ['time', 'time'],
  displacement: ['Disp', 'absolute displacement'],
  velocity: ['Vel', 'absolute velocity'],
  acceleration: ['Acc', 'absolute acceleration'],
  elementDisplacement: ['ElemDisp', "slave's displacement less the master's, in the interface's frame"],
  elementVelocity: ['ElemVel', "slave's velocity less the master's, in the interface's frame"],
  elementForce: ['ElemForce', "force on the master, in the interface's frame"],
  kinetic: ['Kinetic', 'kinetic energy'],
  strain: ['Strain', 'strain energy of the bodies'],
  workExternal: ['WorkExternal', 'work of loads, gravity and moving boundaries, from the first segment'],
  workDamping: ['WorkDamping', "work taken in by the bodies' damping, from the first segment"],
  workInterface: ['WorkInterface', 'work taken in by all elements, from the first segment'],
  workByInterface: ['WorkByInterface', "each interface's share of WorkInterface"],
};

export const COLUMN_DIMENSIONS = { outputs: 'output', elements: 'element', interfaces: 'interface' } as const;

/** An element's row of `Elem_map`. */
export function elementMapRow({ interface: index, master, slave, direction }: RecordedElement): number[] {
  return [index + 1, master.body, master.node, slave.body, slave.node, direction];
}
