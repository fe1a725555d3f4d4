import type { Body, Vector3 } from '../../body/body.js';
import type { YamlFields, YamlNode } from '../../formats/yaml.js';
import { LIMITS } from '../../limits.js';
import { largestMagnitude } from '../../linalg/matrix.js';
import { brief, counted } from '../../wording.js';
import type { NodePair, Row } from '../system.js';
import { type Context, warnAt } from './context.js';
import { difference } from './frame.js';
import { combineRows, coordinatesOf, NO_MOTION, type NodeRows, nodeRows } from './node-rows.js';
import { type Place, readSide } from './places.js';

/** The two sides of an interface or a tie. An absent one is ground. */
export interface Sides {
  readonly master?: Place;
  readonly slave?: Place;
  /** `left/joint to right/joint`. */
  readonly text: string;
}

export interface Pair extends NodePair {
  /** The slave's nominal position less the master's; undefined where a body gives no positions. */
  readonly gap?: Vector3;
  readonly masterRows: readonly Row[];
  readonly slaveRows: readonly Row[];
}

type JoinFields = Pick<YamlFields<'master' | 'slave' | 'tolerance'>, 'node' | 'get' | 'require'>;

/** Nodes coincide within this part of the bodies' size, or the round-off of a position stored in 32 bits. */
const COINCIDENT = 1e-5;
const SINGLE_PRECISION = 2 ** -22;

const ALL_DIRECTIONS = [1, 2, 3, 4, 5, 6];
const GROUND_ROWS = ALL_DIRECTIONS.map(() => NO_MOTION);

export function readSides(fields: JoinFields, { bodies }: Context): Sides {
  const [master, slave] = [readSide(fields.require('master'), bodies), readSide(fields.require('slave'), bodies)];
  if (!master && !slave) fields.node.refuse('master and slave are both ground. One must be a place on a body.');
  for (const side of [master, slave]) {
    if (side && side.nodes.length > LIMITS.pairs) {
      side.origin.refuse(`${side.origin.name} has ${side.nodes.length} nodes, and the limit is ${LIMITS.pairs}.`);
    }
  }
  return { master, slave, text: `${master?.text ?? 'ground'} to ${slave?.text ?? 'ground'}` };
}

/** One node with each of many, or two sets of one size by coincidence (the manual's 3.2.7). */
export async function readPairs(fields: JoinFields, { master, slave }: Sides, context: Context): Promise<Pair[]> {
  const given = fields.get('tolerance');
  const tolerance = given && (await context.scope.nonNegative(given));
  const [masters, slaves] = [master?.nodes ?? [0], slave?.nodes ?? [0]];
  let ids: number[][];
  if (master && slave && masters.length > 1 && slaves.length > 1) {
    ids = coincidentNodes(fields.node, master, slave, tolerance ?? coincidence([master.part.body, slave.part.body]));
  } else {
    ids = masters.flatMap((one) => slaves.map((other) => [one, other]));
    if (given) warnAt(context, given, 'tolerance has no effect, since a single node is paired wherever it is.');
  }
  const [masterRows, slaveRows] = [await sideRows(master, context), await sideRows(slave, context)];
  return ids.map(([one, other]) => {
    const [from, to] = [master?.part.body.nodes.get(one), slave?.part.body.nodes.get(other)];
    return {
      master: { body: master?.body ?? 0, node: one },
      slave: { body: slave?.body ?? 0, node: other },
      gap: master && slave ? from && to && difference(to, from) : [0, 0, 0],
      masterRows: masterRows?.get(one) ?? GROUND_ROWS,
      slaveRows: slaveRows?.get(other) ?? GROUND_ROWS,
    };
  });
}

/** The slave's translation along the axis, or its rotation about it, less the master's. */
export function relativeRow({ masterRows, slaveRows }: Pair, axis: Vector3, rotation: boolean): Row {
  const first = rotation ? 3 : 0;
  return combineRows(
    axis.flatMap((cosine, k): [number, Row][] => [
      [cosine, slaveRows[first + k]],
      [-cosine, masterRows[first + k]],
    ]),
  );
}

/** `nodes 12 and 40`, or `node 7` where the other is ground. */
export function pairName({ master, slave }: NodePair): string {
  if (master.body > 0 && slave.body > 0) return `nodes ${master.node} and ${slave.node}`;
  return `node ${master.body > 0 ? master.node : slave.node}`;
}

/** The distance within which nodes of these bodies count as being at one point. */
export function coincidence(bodies: readonly Body[]): number {
  return Math.max(
    ...bodies.map(({ nodes }) => {
      if (nodes.size === 0) return 0;
      const [low, high] = [Infinity, -Infinity].map((bound) => [bound, bound, bound]);
      for (const position of nodes.values()) {
        for (let k = 0; k < 3; k++) {
          low[k] = Math.min(low[k], position[k]);
          high[k] = Math.max(high[k], position[k]);
        }
      }
      const size = Math.hypot(...high.map((value, k) => value - low[k]));
      return COINCIDENT * size + SINGLE_PRECISION * largestMagnitude([...low, ...high]);
    }),
  );
}

async function sideRows(side: Place | undefined, context: Context): Promise<NodeRows | undefined> {
  if (!side) return undefined;
  const rows = await nodeRows(side, ALL_DIRECTIONS);
  const interior = side.nodes.filter((node) => !coordinatesOf(side.part, node)).length;
  if (interior > 0) {
    const caution = 'The kept modes miss the local flexibility there, so the joint will be too stiff.';
    warnAt(context, side.origin, `${side.text} joins ${counted(interior, 'interior node')}. ${caution}`);
  }
  return rows;
}

function coincidentNodes(entry: YamlNode, master: Place, slave: Place, tolerance: number): number[][] {
  if (master.nodes.length !== slave.nodes.length) {
    entry.refuse(
      `${master.text} has ${master.nodes.length} nodes and ${slave.text} has ${slave.nodes.length}. Give both sides the same number, or one side a single node.`,
    );
  }
  const targets = positions(slave);
  const matches = positions(master).map((position, k) => {
    const { index, distance } = nearest(position, targets);
    return { one: master.nodes[k], other: slave.nodes[index], distance, position };
  });

  const strays = matches.filter(({ distance }) => !(distance <= tolerance)).sort((a, b) => b.distance - a.distance);
  if (strays.length > 0) {
    const [{ one, other, distance, position }] = strays;
    entry.refuse(
      `node ${one} of ${master.text}, at (${position.map((value) => brief(value)).join(', ')}), has no coincident node in ${slave.text}: the nearest is node ${other}, at a distance of ${brief(distance)}. ${strays.length} of ${matches.length} nodes have none within ${brief(tolerance, 2)}. Check the nodesets and offsets, or allow that distance with the key "tolerance".`,
    );
  }
  const taken = new Map<number, number>();
  for (const { one, other, distance } of matches) {
    if (taken.has(other)) {
      entry.refuse(
        `nodes ${taken.get(other)} and ${one} of ${master.text} are both nearest to node ${other} of ${slave.text} (at a distance of ${brief(distance)}), so the pairing is not one to one. Pair them in entries of their own, as body@node.`,
      );
    }
    taken.set(other, one);
  }
  return matches.map(({ one, other }) => [one, other]);
}

function positions({ origin, part, nodes }: Place): Vector3[] {
  return nodes.map(
    (node) =>
      part.body.nodes.get(node) ??
      origin.refuse(
        `body "${part.name}" gives no position for node ${node}, so it cannot be paired by position. Give the body its "mesh", or pair single nodes, as body@node.`,
      ),
  );
}

function nearest([x, y, z]: Vector3, targets: readonly Vector3[]): { index: number; distance: number } {
  let index = 0;
  let least = Infinity;
  for (let k = 0; k < targets.length; k++) {
    const target = targets[k];
    const square = (target[0] - x) ** 2 + (target[1] - y) ** 2 + (target[2] - z) ** 2;
    if (square < least) [index, least] = [k, square];
  }
  return { index, distance: Math.sqrt(least) };
}
