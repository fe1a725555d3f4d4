import { type Body, DIRECTIONS } from '../../body/body.js';
import { LIMITS } from '../../limits.js';
import { rowOf } from '../../linalg/matrix.js';
import { NO_MOTION, sparseRow, unitRow } from '../rows.js';
import type { Row } from '../system.js';
import type { Part } from './context.js';
import { directionNames, type Place } from './places.js';

const coordinateTables = new WeakMap<Body, Map<number, number[]>>();

/** The node's own coordinate in each of the six directions, or -1 where it has none. Undefined for an interior node. */
export function coordinatesOf({ body, first }: Part, node: number): number[] | undefined {
  let table = coordinateTables.get(body);
  if (!table) {
    table = new Map();
    for (const [index, [id, direction]] of body.cbmap.entries()) {
      if (direction === 0) continue;
      const own = table.get(id) ?? DIRECTIONS.map(() => -1);
      own[direction - 1] = index;
      table.set(id, own);
    }
    coordinateTables.set(body, table);
  }
  return table.get(node)?.map((index) => (index < 0 ? index : first + index));
}

/** How each node of a place moves: six rows, x to rz, of which those that it lacks are empty. */
export type NodeRows = ReadonlyMap<number, readonly Row[]>;

/** A node's own coordinates come first. Recovery, which may read a large file, gives the rest of `directions`. */
export async function nodeRows(place: Place, directions: readonly number[]): Promise<NodeRows> {
  const { origin, part, nodes } = place;
  const { recovery } = part.body;
  const rows = new Map<number, Row[]>();
  const wanted: number[] = [];
  for (const node of nodes) {
    const own = coordinatesOf(part, node);
    if (!own && !recovery?.has(node)) {
      origin.refuse(
        `node ${node} of body "${part.name}" is not a boundary node, and nothing gives its motion. An interior node needs an OTM, or mode shapes in the file given as "mesh".`,
      );
    }
    rows.set(
      node,
      DIRECTIONS.map((_, k) => (own && own[k] >= 0 ? unitRow(own[k]) : NO_MOTION)),
    );
    if (recovery?.has(node) && directions.some((direction) => !own || own[direction - 1] < 0)) wanted.push(node);
  }
  if (!recovery || wanted.length === 0) return rows;
  if (6 * wanted.length * part.body.cbmap.length > LIMITS.recoveredValues) {
    origin.refuse(
      `${place.text} has ${wanted.length} interior nodes, whose motion takes more than ${LIMITS.recoveredValues} numbers. Name fewer.`,
    );
  }
  for (const [k, matrix] of (await origin.blame(() => recovery.rows(wanted))).entries()) {
    const six = rows.get(wanted[k]) ?? [];
    for (const direction of directions) {
      if (six[direction - 1] === NO_MOTION) six[direction - 1] = sparseRow(rowOf(matrix, direction - 1), part.first);
    }
  }
  return rows;
}

/** `node 7 of body "left" has no direction rx`, with those that it has. */
export function lacksDirection({ part }: Place, node: number, direction: number): string {
  const own = coordinatesOf(part, node);
  const name = `node ${node} of body "${part.name}"`;
  if (!own) return `interior ${name} does not move in ${directionNames([direction])}`;
  const present = own.flatMap((index, k) => (index < 0 ? [] : [k + 1]));
  return `${name} has no direction ${directionNames([direction])} (it has ${directionNames(present)})`;
}

/** The coordinate that a boundary or an initial value sets, or -1 where the node lacks that direction. */
export function ownCoordinate(place: Place, node: number, direction: number): number {
  const own = coordinatesOf(place.part, node);
  if (own) return own[direction - 1];
  return place.origin.refuse(
    `node ${node} of body "${place.part.name}" is not a boundary node, so its motion cannot be set. Keep it as one when you reduce the body.`,
  );
}

/** `node 7 of body "left" in x`, for a boundary coordinate of the system. */
export function coordinateName(bodies: readonly Part[], coordinate: number): string {
  const { name, body, first } = bodies.findLast((part) => part.first <= coordinate) ?? bodies[0];
  const [node, direction] = body.cbmap[coordinate - first];
  return `node ${node} of body "${name}" in ${directionNames([direction])}`;
}
