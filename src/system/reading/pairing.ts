import { ALL_DIRECTIONS } from '../../body/body.js';
import type { YamlFields } from '../../formats/yaml.js';
import { LIMITS } from '../../limits.js';
import type { Vector3 } from '../../vector3.js';
import { difference, ORIGIN } from '../../vector3.js';
import { counted } from '../../wording.js';
import { combineRows, NO_MOTION } from '../rows.js';
import type { NodePair, Row } from '../system.js';
import { coincidence, coincidentNodes } from './coincidence.js';
import { type Context, warnAt } from './context.js';
import { coordinatesOf, type NodeRows, nodeRows } from './node-rows.js';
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
  return ids.map(([one, other]) => ({
    master: { body: master?.body ?? 0, node: one },
    slave: { body: slave?.body ?? 0, node: other },
    gap: master && slave ? gapBetween(master, one, slave, other) : ORIGIN,
    masterRows: masterRows?.get(one) ?? GROUND_ROWS,
    slaveRows: slaveRows?.get(other) ?? GROUND_ROWS,
  }));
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

function gapBetween(master: Place, masterNode: number, slave: Place, slaveNode: number): Vector3 | undefined {
  const [from, to] = [master.part.body.nodes.get(masterNode), slave.part.body.nodes.get(slaveNode)];
  return from && to && difference(to, from);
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
