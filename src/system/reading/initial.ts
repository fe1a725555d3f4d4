import type { YamlFields, YamlNode } from '../../formats/yaml.js';
import { brief } from '../../wording.js';
import type { Boundary, InitialState } from '../system.js';
import { agree } from './agree.js';
import { stateOf } from './boundaries.js';
import { type Context, warnAt } from './context.js';
import { fieldsOf, INITIAL_KEYS, INITIAL_NODE_KEYS, INTERIORS, PRELOAD_KEYS } from './file-keys.js';
import { InitialVector } from './initial-vector.js';
import { coordinateName, lacksDirection, ownCoordinate } from './node-rows.js';
import { readTarget } from './places.js';
import type { Tie } from './ties.js';

type Fields = YamlFields<keyof typeof INITIAL_KEYS>;

const QUANTITIES = ['displacement', 'velocity'] as const;
type Quantity = (typeof QUANTITIES)[number];

/** What `initial` says besides the motion, which the boundaries must know of first. */
export type Start = Omit<InitialState, Quantity> & { readonly fields?: Fields };

export async function readStart(node: YamlNode | undefined, context: Context): Promise<Start> {
  if (!node) return { time: 0 };
  const fields = fieldsOf(node, INITIAL_KEYS);
  const [from, time] = [fields.get('from'), fields.get('time')];
  const preload = readPreload(fields.get('preload'));
  if (from) {
    const other = fields.keys().find((key) => (key === 'preload' ? preload : key !== 'from' && key !== 'time'));
    if (other) {
      fields.require(other).refuse(`"from" gives the whole state, so "${other}" cannot go with it. Remove one.`);
    }
    if (time) warnAt(context, time, 'time is not used: the run starts at the time when the response in "from" ends.');
    return { time: 0, from: context.sources.locate(from.text("a response file's path")) };
  }
  const vector = QUANTITIES.find((key) => fields.get(key));
  if (vector && fields.get('nodes')?.oneOrMany().length) {
    fields.require(vector).refuse('give either "nodes" or whole vectors.');
  }
  return { time: time ? await context.scope.number(time) : 0, preload, fields };
}

function readPreload(node: YamlNode | undefined): InitialState['preload'] {
  if (node?.kind === 'map') return { friction: fieldsOf(node, PRELOAD_KEYS).get('friction')?.boolean() ?? true };
  return node?.boolean() ? { friction: true } : undefined;
}

/** The motion at the start: what the file gives, then the boundaries' own, and then what the ties pass on. */
export async function readInitial(
  { fields, ...start }: Start,
  boundaries: readonly Boundary[],
  ties: readonly Tie[],
  context: Context,
): Promise<InitialState> {
  const read = async (quantity: Quantity, heldBy: readonly Boundary[], reading: Context): Promise<Float64Array> => {
    const vector = new InitialVector(quantity, reading);
    const held = new Map<number, Held>();
    for (const { label, coordinates, motion } of heldBy) {
      const value = stateOf(motion, start.time)[QUANTITIES.indexOf(quantity)];
      for (const coordinate of coordinates) held.set(coordinate, { label, value });
    }
    const whole = fields?.get(quantity);
    if (whole) await setWhole(vector, whole, held, reading);
    for (const entry of fields?.get('nodes')?.oneOrMany() ?? []) await addEntry(vector, entry, held, reading);
    for (const [coordinate, { value }] of held) vector.prescribe(coordinate, value);
    // A run that starts from a response takes none of this, and its ties held there.
    if (start.from === undefined) vector.followTies(ties);
    return vector.finish(start.from === undefined ? ties : []);
  };
  const displacement = await read('displacement', boundaries, context);
  const velocity = await read('velocity', boundaries, context);
  if (!start.preload) return { ...start, displacement, velocity };
  // The preload moves the boundaries itself. Whatever deserved a warning has just had one.
  const fixed = boundaries.map(({ label, coordinates }) => ({ label, coordinates }));
  const disturbance = await read('displacement', fixed, { ...context, warn: () => {} });
  return { ...start, displacement, velocity, disturbance };
}

/** A boundary's value at the start. */
interface Held {
  readonly label: string;
  readonly value: number;
}

async function setWhole(
  vector: InitialVector,
  node: YamlNode,
  held: ReadonlyMap<number, Held>,
  context: Context,
): Promise<void> {
  const values = await context.scope.numbers(node, context.size);
  vector.setAll(values);
  const overruled = [...held].find(([coordinate, { value }]) => !agree(values[coordinate], value, vector.scale()));
  if (overruled) warnOverruled(node, overruled, vector.quantity, context);
}

async function addEntry(
  vector: InitialVector,
  entry: YamlNode,
  held: ReadonlyMap<number, Held>,
  context: Context,
): Promise<void> {
  const fields = fieldsOf(entry, INITIAL_NODE_KEYS);
  const { place, directions, dir } = readTarget(entry, context.bodies);
  if (!QUANTITIES.some((key) => fields.get(key))) entry.refuse('this entry needs a "displacement" or a "velocity".');
  const interior = fields.get('interior')?.word(INTERIORS);
  const given = fields.get(vector.quantity);
  if (!given) return;
  if (place.whole && interior === 'rest') {
    warnAt(
      context,
      fields.require('interior'),
      'a whole body takes its interior with it. To leave that at rest, name a nodeset.',
    );
  }
  const value = await context.scope.number(given);
  const coordinates = place.nodes.flatMap((node) =>
    directions.flatMap((direction) => {
      const coordinate = ownCoordinate(place, node, direction);
      if (coordinate >= 0) return [coordinate];
      return place.whole
        ? []
        : dir.refuse(`${lacksDirection(place, node, direction)}, so it cannot start moving there.`);
    }),
  );
  const lacking = directions.find((direction) => !place.part.body.cbmap.some(([, each]) => each === direction));
  if (lacking) dir.refuse(`${lacksDirection(place, place.nodes[0], lacking)}, and nor has any other.`);

  const isFree = (coordinate: number): boolean => agree(held.get(coordinate)?.value ?? value, value);
  const overruled = [...held].find(([coordinate]) => !isFree(coordinate) && coordinates.includes(coordinate));
  if (overruled) warnOverruled(given, overruled, vector.quantity, context);
  const repeated = coordinates.find((coordinate) => vector.values[coordinate] !== 0);
  if (repeated !== undefined) {
    warnAt(
      context,
      given,
      `an earlier entry also sets the ${vector.quantity} of ${coordinateName(context.bodies, repeated)}. The two are added.`,
    );
  }
  for (const coordinate of coordinates.filter(isFree)) {
    vector.add(coordinate, value, !place.whole && interior !== 'static');
  }
}

function warnOverruled(
  node: YamlNode,
  [coordinate, { label, value }]: [number, Held],
  quantity: string,
  context: Context,
): void {
  const name = coordinateName(context.bodies, coordinate);
  warnAt(context, node, `${label} overrules this ${quantity} where it acts: ${name} starts at ${brief(value)}.`);
}
