import { positionAlong } from '../../body/coordinates.js';
import type { YamlNode } from '../../formats/yaml.js';
import { LIMITS } from '../../limits.js';
import { unitRow } from '../rows.js';
import type { Output } from '../system.js';
import { type Context, warnAt } from './context.js';
import { fieldsOf, OUTPUT_KEYS } from './file-keys.js';
import { coordinatesOf, lacksDirection, nodeRows } from './node-rows.js';
import { directionNames, readTarget } from './places.js';

/** Each entry's nodes in order, and each node's directions; with no entries, every coordinate. */
export async function readOutputs(entries: readonly YamlNode[], context: Context): Promise<Output[]> {
  if (entries.length === 0) return everyCoordinate(context);
  const outputs: Output[] = [];
  for (const entry of entries) {
    fieldsOf(entry, OUTPUT_KEYS);
    const { place, directions, dir } = readTarget(entry, context.bodies);
    const count = outputs.length + place.nodes.length * directions.length;
    if (count > LIMITS.outputs) {
      entry.refuse(`outputs reaches ${count} histories here, and the limit is ${LIMITS.outputs}.`);
    }
    const still: Output[] = [];
    for (const [node, rows] of await nodeRows(place, directions)) {
      for (const direction of directions) {
        const position = positionAlong(place.part.body, node, direction);
        const output = { body: place.body, node, direction, row: rows[direction - 1], position };
        outputs.push(output);
        if (output.row.indices.length > 0) continue;
        // An interior node may be one that the full model held, but a direction that is absent has no history.
        if (direction > 3 || coordinatesOf(place.part, node)) {
          dir.refuse(`${lacksDirection(place, node, direction)}, so it has no such output.`);
        }
        still.push(output);
      }
    }
    if (still.length > 0) {
      const [{ node, direction }] = still;
      warnAt(
        context,
        entry,
        `${still.length} of these outputs will be zero, such as node ${node} in ${directionNames([direction])}: the body's shapes do not move there.`,
      );
    }
  }
  return outputs;
}

function everyCoordinate({ bodies }: Context): Output[] {
  return bodies.flatMap(({ body, first }, k) =>
    body.cbmap.map(([node, direction], index) => ({
      body: k + 1,
      node,
      direction,
      row: unitRow(first + index),
      position: positionAlong(body, node, direction),
    })),
  );
}
