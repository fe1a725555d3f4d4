import { ALL_DIRECTIONS } from '../../body/body.js';
import type { YamlNode } from '../../formats/yaml.js';
import { groupBy } from '../../lists.js';
import { GLOBAL_AXES, ORIGIN } from '../../vector3.js';
import { brief } from '../../wording.js';
import { pairName } from '../lookup.js';
import type { Boundary, NodePair, Row } from '../system.js';
import { moveAlike, type Span } from './boundaries.js';
import { coincidence } from './coincidence.js';
import { type Context, warnAt } from './context.js';
import { fieldsOf, TIE_KEYS } from './file-keys.js';
import { type Pair, readPairs, readSides, relativeRow, type Sides } from './pairing.js';
import { directionNames, readDirections } from './places.js';

export interface Tie {
  readonly origin: YamlNode;
  readonly label: string;
  readonly pairs: readonly NodePair[];
  readonly rows: readonly Row[];
}

export async function readTie(origin: YamlNode, number: number, context: Context): Promise<Tie> {
  const fields = fieldsOf(origin, TIE_KEYS);
  const sides = readSides(fields, context);
  const dir = fields.get('dir');
  const directions = dir ? readDirections(dir) : ALL_DIRECTIONS;
  const label = `tie ${number} (${sides.text}${dir ? `, ${directionNames(directions)}` : ''})`;
  const pairs = await readPairs(fields, sides, context);
  const rows = pairs
    .flatMap((pair) =>
      directions.map((direction) => relativeRow(pair, GLOBAL_AXES[(direction - 1) % 3], direction > 3)),
    )
    .filter(({ indices }) => indices.length > 0);
  const doubts =
    rows.length === 0
      ? ['holds nothing, since its nodes cannot move apart in those directions.']
      : doubtsAbout(sides, pairs, directions);
  for (const doubt of doubts) warnAt(context, origin, `${label} ${doubt}`);
  return { origin, label, pairs: pairs.map(({ master, slave }) => ({ master, slave })), rows };
}

/** The two ways in which a tie grounds a structure when its user may not expect it. */
function doubtsAbout({ master, slave }: Sides, pairs: readonly Pair[], directions: readonly number[]): string[] {
  if (!master || !slave) return [];
  const doubts: string[] = [];
  const moves = (rows: readonly Row[], direction: number): boolean => rows[direction - 1].indices.length > 0;
  const oneSided = directions.filter((d) =>
    pairs.some(({ masterRows, slaveRows }) => moves(masterRows, d) !== moves(slaveRows, d)),
  );
  if (oneSided.length > 0) {
    doubts.push(
      `fixes ${directionNames(oneSided)}, which only one side has. To leave a direction free, list the others in "dir".`,
    );
  }
  const tolerance = coincidence([master.part.body, slave.part.body]);
  const hasLever = ({ gap = ORIGIN, slaveRows }: Pair): boolean =>
    directions.some((d) => d <= 3 && moves(slaveRows, d) && Math.hypot(gap[d % 3], gap[(d + 1) % 3]) > tolerance);
  const apart = pairs.find(hasLever);
  if (apart?.gap) {
    doubts.push(
      `joins ${pairName(apart)}, which are ${brief(Math.hypot(...apart.gap))} apart. It makes their motions equal, with no lever arm, so it resists a rigid rotation.`,
    );
  }
  return doubts;
}

/** Refuses a tie between two coordinates whose boundaries part company during the run, directly or along a chain. */
export function checkTiedBoundaries(ties: readonly Tie[], boundaries: readonly Boundary[], span: Span): void {
  const partners = tiedPartners(ties);
  const holders = new Map(
    boundaries.flatMap((boundary) => boundary.coordinates.map((coordinate) => [coordinate, boundary] as const)),
  );
  // A map's iterator also visits what is added on the way.
  for (const [source, holder] of holders) {
    for (const { coordinate, tie } of partners.get(source) ?? []) {
      const other = holders.get(coordinate) ?? holder;
      holders.set(coordinate, other);
      if (other !== holder && !moveAlike(holder, other, span)) {
        tie.origin.refuse(
          `${tie.label} joins ${holder.label} and ${other.label}, which move differently. Prescribe one side only.`,
        );
      }
    }
  }
}

/** A coordinate that a tie makes equal to `source`. */
interface Partner {
  readonly source: number;
  readonly coordinate: number;
  readonly tie: Tie;
}

/** The partners of each coordinate that has any. */
export function tiedPartners(ties: readonly Tie[]): Map<number, Partner[]> {
  const partners = ties.flatMap((tie) =>
    tie.rows
      .filter(({ indices, values }) => indices.length === 2 && values[0] === -values[1])
      .flatMap(({ indices: [one, other] }) => [
        { source: one, coordinate: other, tie },
        { source: other, coordinate: one, tie },
      ]),
  );
  return groupBy(partners, ({ source }) => source);
}
