import type { Body } from '../../body/body.js';
import type { YamlNode } from '../../formats/yaml-node.js';
import { largestMagnitude } from '../../linalg/matrix.js';
import { boundsOf, difference, type Vector3 } from '../../vector3.js';
import { brief } from '../../wording.js';
import type { Place } from './places.js';

/** Nodes coincide within this part of the bodies' size, or the round-off of a position stored in 32 bits. */
const COINCIDENT = 1e-5;
const SINGLE_PRECISION = 2 ** -22;

/** The distance within which nodes of these bodies count as being at one point. */
export function coincidence(bodies: readonly Body[]): number {
  const distances = bodies.map(({ nodes }) => {
    const { low, high } = boundsOf(nodes.values());
    return COINCIDENT * Math.hypot(...difference(high, low)) + SINGLE_PRECISION * largestMagnitude([...low, ...high]);
  });
  return Math.max(...distances);
}

/** The ids of each master node and of the slave node at its position. Anything but one to one is refused. */
export function coincidentNodes(entry: YamlNode, master: Place, slave: Place, tolerance: number): number[][] {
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
