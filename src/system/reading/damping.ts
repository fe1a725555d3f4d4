import { freeModes } from '../../body/natural-modes.js';
import type { YamlFields, YamlNode } from '../../formats/yaml.js';
import { brief } from '../../wording.js';
import type { BodyDamping } from '../system.js';
import { type Context, type Part, warnAt } from './context.js';
import { DAMPING_KEYS, DAMPING_TYPES, fieldsOf } from './file-keys.js';

type Key = keyof typeof DAMPING_KEYS;
type Type = (typeof DAMPING_TYPES)[number];

const KEYS_OF_TYPE: Readonly<Record<Type, readonly Key[]>> = {
  body: [],
  none: [],
  proportional: ['alpha', 'beta'],
  modal: ['ratio', 'ratios'],
};
/** The manual's 3.2.3. */
const TYPE_OF_NUMBER: Readonly<Record<number, Type>> = { 0: 'none', 1: 'modal', 3: 'proportional' };

/** Frequencies this close, relative to their size, are one: a solver's round-off splits a symmetric body's by less. */
const SAME_FREQUENCY = 1e-6;

const UNDAMPED: BodyDamping = { kind: 'proportional', alpha: 0, beta: 0 };

/** The damping of each body. */
export async function readDamping(node: YamlNode | undefined, context: Context): Promise<BodyDamping[]> {
  const { bodies, scope } = context;
  const ownDamping = bodies.map(({ body: { C } }): BodyDamping => (C ? { kind: 'matrix', C } : UNDAMPED));
  if (!node) return ownDamping;
  const fields = node.kind === 'scalar' ? undefined : fieldsOf(node, DAMPING_KEYS);
  const type = fields ? typeOfFields(fields) : readType(node);
  if (type === 'body') return ownDamping;
  if (type === 'none') return bodies.map(() => UNDAMPED);

  const [first, second] = KEYS_OF_TYPE[type].map((key) => fields?.get(key));
  if (!first && !second) node.refuse(`${type} damping needs ${KEYS_OF_TYPE[type].join(' or ')}.`);
  if (type === 'proportional') {
    const alpha = first ? await scope.nonNegative(first) : 0;
    const beta = second ? await scope.nonNegative(second) : 0;
    return bodies.map(() => ({ kind: 'proportional', alpha, beta }));
  }
  if (first && second) second.refuse('give either ratio, for every mode, or ratios, for the first modes.');
  if (second) return listedRatios(second, context);
  const ratio = await readRatio(first ?? node, context);
  return bodies.map(({ body }) => ({
    kind: 'modal',
    ratios: freeModes(body).squares.map((square) => (square > 0 ? ratio : 0)),
  }));
}

function readType(node: YamlNode): Type {
  return TYPE_OF_NUMBER[node.literal() ?? -1] ?? node.word(DAMPING_TYPES);
}

/** The type as given, or else the one that the other keys belong to. */
function typeOfFields(fields: YamlFields<Key>): Type {
  const keys = fields.keys().filter((key) => key !== 'type');
  const given = fields.get('type');
  const type = given ? readType(given) : (DAMPING_TYPES.find((each) => KEYS_OF_TYPE[each].includes(keys[0])) ?? 'body');
  const stray = keys.find((key) => !KEYS_OF_TYPE[type].includes(key));
  if (stray) {
    fields.require(stray).refuse(`damping of type ${type} has no key "${stray}". Remove it, or change the type.`);
  }
  return type;
}

async function readRatio(node: YamlNode, context: Context): Promise<number> {
  const ratio = await context.scope.nonNegative(node);
  if (ratio > 1) {
    warnAt(
      context,
      node,
      `a damping ratio of ${brief(ratio)} is above critical. For ${brief(ratio)}%, write ${brief(ratio / 100)}.`,
    );
  }
  return ratio;
}

/** The uncoupled system's modes are its bodies' own, so the list is dealt out to them by ascending frequency. */
async function listedRatios(node: YamlNode, context: Context): Promise<BodyDamping[]> {
  const items = node.numericItems();
  const modes = ascendingModes(context.bodies);
  if (items.length > modes.length) {
    node.refuse(`ratios has ${items.length} values, but the system has only ${modes.length} modes.`);
  }
  const given = new Float64Array(modes.length);
  for (const [k, item] of items.entries()) given[k] = await readRatio(item, context);

  const ratios = context.bodies.map(({ body }) => new Float64Array(freeModes(body).squares.length));
  for (const [k, { body, mode, omega }] of modes.entries()) {
    if (omega === 0) continue;
    if (k > 0 && given[k] !== given[k - 1] && omega - modes[k - 1].omega <= SAME_FREQUENCY * omega) {
      (items[k] ?? node).refuse(
        `modes ${k} and ${k + 1} have the same frequency, ${brief(omega / (2 * Math.PI))} Hz, but the ratios ${given[k - 1]} and ${given[k]}, which has no unique meaning. Give them the same ratio.`,
      );
    }
    ratios[body][mode] = given[k];
  }
  const rigid = modes.filter(({ omega }) => omega === 0).length;
  if (items.length <= rigid) {
    warnAt(
      context,
      node,
      `ratios damps nothing: it covers ${items.length} modes, and the first ${rigid} are rigid. List those too.`,
    );
  }
  return ratios.map((each) => ({ kind: 'modal', ratios: each }));
}

function ascendingModes(bodies: readonly Part[]): { body: number; mode: number; omega: number }[] {
  return bodies
    .flatMap((part, body) =>
      Array.from(freeModes(part.body).squares, (square, mode) => ({ body, mode, omega: Math.sqrt(square) })),
    )
    .sort((a, b) => a.omega - b.omega);
}
