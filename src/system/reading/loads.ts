import type { YamlNode } from '../../formats/yaml.js';
import { createSignal } from '../../signals/library.js';
import { combineRows } from '../rows.js';
import type { Freedom, Load, Row } from '../system.js';
import type { Context } from './context.js';
import { LOAD_KEYS } from './file-keys.js';
import { lacksDirection, nodeRows } from './node-rows.js';
import { directionNames, readTarget } from './places.js';
import { readSignalEntry, signalContext } from './signal-entry.js';

/** A load acts in full on each of its nodes, in each of its directions. Undefined for one that is switched off. */
export async function readLoad(entry: YamlNode, number: number, context: Context): Promise<Load | undefined> {
  const { definition, values } = await readSignalEntry(entry, { keys: LOAD_KEYS }, context);
  const { place, directions, dir } = readTarget(entry, context.bodies);
  const where = `${place.text}, ${directionNames(directions)}`;
  if (definition.name === 'fixed') entry.refuse('a load cannot be "fixed". Move this entry to "boundaries".');
  if (definition.load?.number === 0) {
    context.off.push(`load ${number} (${where})`);
    return undefined;
  }
  const terms: [number, Row][] = [];
  const freedoms: Freedom[] = [];
  for (const [node, rows] of await nodeRows(place, directions)) {
    for (const direction of directions) {
      if (rows[direction - 1].indices.length === 0) {
        dir.refuse(`${lacksDirection(place, node, direction)}, so it cannot be loaded there.`);
      }
      terms.push([1, rows[direction - 1]]);
      freedoms.push({ body: place.body, node, direction });
    }
  }
  const signal = await entry.blame(() => createSignal(definition, values, signalContext(entry, context)));
  return { label: `load ${number} (${where}, ${definition.name})`, row: combineRows(terms), signal, freedoms };
}
