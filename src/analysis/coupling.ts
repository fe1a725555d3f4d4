import { freeModes } from '../body/natural-modes.js';
import { largestMagnitude, zeros } from '../linalg/matrix.js';
import { symmetricEigen } from '../linalg/symmetric-eigen.js';
import { combineRows, unitRow } from '../system/rows.js';
import type { Row, System } from '../system/system.js';

/** What joins two bodies, or a body and `ground`. */
export interface Coupling {
  readonly between: readonly [string, string];
  readonly by: readonly string[];
}

/** Bodies that are joined to one another. */
export interface Assembly {
  readonly bodies: readonly string[];
  /** A boundary, a tie, an element or a body's own stiffness holds it to ground. */
  readonly grounded: boolean;
  /** The rigid motions that are left when every contact is closed and every joint is stuck. */
  readonly freeMotions: number;
}

/** A restraint weaker than this, beside a firm one, is round-off in the rigid modes or the positions. */
const NO_RESTRAINT = 1e-10;

const GROUND = 0;

/** An entry of the system, and the numbers of the two bodies that it joins. */
interface Link {
  readonly label: string;
  readonly ends: readonly [number, number];
}

export function findCouplings(system: System): { couplings: Coupling[]; assemblies: Assembly[] } {
  const { bodies } = system;
  const owners = bodies.flatMap(({ body }, k) => body.cbmap.map(() => k + 1));
  const links = linksOf(system, owners);
  const nameOf = (body: number): string => (body === GROUND ? 'ground' : bodies[body - 1].name);
  const couplings = new Map<string, { between: [string, string]; by: string[] }>();
  for (const { label, ends } of links) {
    const [first, second] = ends.includes(GROUND)
      ? [Math.max(...ends), GROUND]
      : [Math.min(...ends), Math.max(...ends)];
    const coupling = couplings.get(`${first} ${second}`) ?? { between: [nameOf(first), nameOf(second)], by: [] };
    couplings.set(`${first} ${second}`, coupling);
    coupling.by.push(label);
  }
  const rows = [
    ...system.boundaries.flatMap(({ coordinates }) => coordinates.map(unitRow)),
    ...system.ties,
    ...system.elements.flatMap((element) =>
      element.kind === 'pair' ? element.rows : relativeRows(element.rows, element.freedoms),
    ),
  ];
  const assemblies = groups(bodies.length, links).map((members) => {
    const own = rows.filter(({ indices }) => members.includes(owners[indices[0]]));
    const isHeld = links.some(({ ends }) => ends.includes(GROUND) && members.includes(Math.max(...ends)));
    return {
      bodies: members.map(nameOf),
      grounded: isHeld || members.some((body) => freeModes(bodies[body - 1].body).rigid === 0),
      freeMotions: countFreeMotions(system, members, own, owners),
    };
  });
  return { couplings: [...couplings.values()], assemblies };
}

function linksOf({ boundaries, tied, interfaces, elements }: System, owners: readonly number[]): Link[] {
  const active = new Set(elements.map((element) => element.interface));
  const joints = [...tied, ...interfaces.filter((_, k) => active.has(k))];
  return [
    ...boundaries.map(({ label, coordinates }): Link => ({ label, ends: [owners[coordinates[0]], GROUND] })),
    ...joints.flatMap(({ label, pairs: [pair] }): Link[] =>
      pair ? [{ label, ends: [pair.master.body, pair.slave.body] }] : [],
    ),
  ];
}

/** A plug-in between nodesets is taken to hold its nodes together in each direction, or to ground if it has one body. */
function relativeRows(rows: readonly Row[], freedoms: readonly { body: number; direction: number }[]): Row[] {
  if (freedoms.every(({ body }) => body === freedoms[0].body)) return [...rows];
  return rows.flatMap((row, k) => {
    const first = freedoms.findIndex(({ direction }) => direction === freedoms[k].direction);
    if (first === k) return [];
    return combineRows([
      [1, row],
      [-1, rows[first]],
    ]);
  });
}

/** The bodies' numbers, in groups that links join. Ground joins nothing. */
function groups(count: number, links: readonly Link[]): number[][] {
  const groupOf = Array.from({ length: count + 1 }, (_, body) => [body]);
  for (const { ends } of links) {
    const [one, other] = ends.map((body) => groupOf[body]);
    if (ends.includes(GROUND) || one === other) continue;
    one.push(...other);
    for (const body of other) groupOf[body] = one;
  }
  return [...new Set(groupOf.slice(1))].map((members) => members.sort((a, b) => a - b));
}

/** The dimension of the null space of the rows, within the span of the members' rigid modes. */
function countFreeMotions(
  { bodies }: System,
  members: readonly number[],
  rows: readonly Row[],
  owners: readonly number[],
): number {
  const firstMode = new Map<number, number>();
  let size = 0;
  let largest = 0;
  for (const member of members) {
    const { rigid, shapes } = freeModes(bodies[member - 1].body);
    firstMode.set(member, size);
    size += rigid;
    largest = Math.max(largest, largestMagnitude(shapes.data.subarray(0, rigid * shapes.columns)));
  }
  if (size === 0) return 0;
  const gram = zeros(size);
  for (const { indices, values } of rows) {
    const restraint = new Map<number, number>();
    for (const [k, index] of indices.entries()) {
      const { body, first } = bodies[owners[index] - 1];
      const { rigid, shapes } = freeModes(body);
      for (let mode = 0; mode < rigid; mode++) {
        const column = (firstMode.get(owners[index]) ?? 0) + mode;
        restraint.set(
          column,
          (restraint.get(column) ?? 0) + values[k] * shapes.data[mode * shapes.columns + index - first],
        );
      }
    }
    const length = Math.hypot(...restraint.values());
    if (length <= NO_RESTRAINT * largest) continue;
    for (const [i, a] of restraint) for (const [j, b] of restraint) gram.data[i * size + j] += (a * b) / length ** 2;
  }
  const { values } = symmetricEigen(gram);
  return values.filter((value) => value <= NO_RESTRAINT * values[size - 1]).length;
}
