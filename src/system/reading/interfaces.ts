import type { YamlFields, YamlNode } from '../../formats/yaml.js';
import { LIMITS } from '../../limits.js';
import { dot } from '../../linalg/matrix.js';
import type { Axes } from '../../vector3.js';
import { pairName } from '../lookup.js';
import type { Element, Interface, PairElement, Slot } from '../system.js';
import { type Context, warnAt } from './context.js';
import { fieldsOf, INTERFACE_KEYS } from './file-keys.js';
import { frameOf } from './frame.js';
import { type Pair, readPairs, readSides, relativeRow } from './pairing.js';
import { nodesetElement } from './plugins.js';
import { readSlotLaws, type SlotLaw } from './slot-laws.js';

type Fields = YamlFields<keyof typeof INTERFACE_KEYS>;

/** The axes of the frame that each slot acts along, or for a rotation, about. */
const SLOT_AXES: Readonly<Record<Slot, { readonly axes: readonly number[]; readonly rotation: boolean }>> = {
  normal: { axes: [0], rotation: false },
  tangent1: { axes: [1], rotation: false },
  tangent2: { axes: [2], rotation: false },
  plane: { axes: [1, 2], rotation: false },
  twist: { axes: [0], rotation: true },
  bend1: { axes: [1], rotation: true },
  bend2: { axes: [2], rotation: true },
};

export async function readInterfaces(
  entries: readonly YamlNode[],
  context: Context,
): Promise<{ interfaces: Interface[]; elements: Element[] }> {
  const interfaces: Interface[] = [];
  const elements: Element[] = [];
  for (const [index, entry] of entries.entries()) {
    const fields = fieldsOf(entry, INTERFACE_KEYS);
    const sides = readSides(fields, context);
    const label = `interface ${index + 1} (${sides.text})`;
    const record = fields.get('record')?.boolean() ?? false;
    const force = fields.get('force');
    if (force) {
      const stray = fields.keys().find((key) => ['elements', 'normal', 'tangent', 'tolerance'].includes(key));
      if (stray) {
        fields
          .require(stray)
          .refuse(`"force" acts on both nodesets whole, in the global frame, so "${stray}" cannot go with it.`);
      }
      const { element, pairs } = await nodesetElement(force, sides, { label, index }, context);
      elements.push(element);
      interfaces.push({ label, record, pairs });
      continue;
    }
    const laws = await readSlotLaws(fields.require('elements'), label, context);
    const axes = await readFrame(fields, laws, context);
    const pairs = await readPairs(fields, sides, context);
    if (elements.length + pairs.length * laws.length > LIMITS.elements) {
      entry.refuse(`interfaces passes the limit of ${LIMITS.elements} elements here.`);
    }
    addElements(elements, { label, index, axes, laws, pairs }, context);
    interfaces.push({ label, record, axes, pairs: pairs.map(({ master, slave }) => ({ master, slave })) });
  }
  return { interfaces, elements };
}

/** A tangent is needed only where the two tangents, or the two bending axes, are told apart. */
async function readFrame(fields: Fields, laws: readonly SlotLaw[], { scope }: Context): Promise<Axes> {
  const normal = await scope.axis(fields.require('normal'));
  const given = laws.some(({ slot }) => /\d/.test(slot)) ? fields.require('tangent') : fields.get('tangent');
  const tangent = given && (await scope.axis(given));
  return fields.node.blame(() => frameOf(normal, tangent));
}

interface Joint {
  readonly label: string;
  readonly index: number;
  readonly axes: Axes;
  readonly laws: readonly SlotLaw[];
  readonly pairs: readonly Pair[];
}

/** Pair after pair, each with its normal element first. */
function addElements(elements: Element[], joint: Joint, context: Context): void {
  const dropped = new Map<SlotLaw, number>();
  for (const pair of joint.pairs) {
    let normalElement: number | undefined;
    for (const slotLaw of joint.laws) {
      const element = pairElement(joint, pair, slotLaw);
      if (element.rows.every(({ indices }) => indices.length === 0)) {
        dropped.set(slotLaw, (dropped.get(slotLaw) ?? 0) + 1);
        continue;
      }
      if (element.law.usesNormalForce && normalElement === undefined) {
        slotLaw.origin.refuse(
          `${pairName(pair)} cannot move along the normal, so there is no normal force to take. Give Fn a number.`,
        );
      }
      if (element.slot === 'normal') normalElement = elements.length;
      elements.push(element.law.usesNormalForce ? { ...element, normalElement } : element);
    }
  }
  for (const [{ origin, slot, type }, count] of dropped) {
    const which = count < joint.pairs.length ? ` at ${count} of ${joint.pairs.length} pairs` : '';
    warnAt(
      context,
      origin,
      `${slot} (${type}) of ${joint.label} is dropped${which}, since it can move nothing: its nodes have no relative motion in that direction.`,
    );
  }
  const contact = joint.laws.find(({ law }) => law.touchesAt !== undefined);
  if (contact && joint.pairs.some(({ gap }) => !gap)) {
    warnAt(
      context,
      contact.origin,
      `a body gives no positions for the nodes of ${joint.label}, so their separation is taken as 0.`,
    );
  }
}

function pairElement({ label, index, axes }: Joint, pair: Pair, { slot, type, values, law }: SlotLaw): PairElement {
  const { axes: used, rotation } = SLOT_AXES[slot];
  return {
    kind: 'pair',
    label: `${label}, ${pairName(pair)}, ${slot} (${type})`,
    interface: index,
    type,
    values,
    slot,
    master: pair.master,
    slave: pair.slave,
    rows: used.map((axis) => relativeRow(pair, axes[axis], rotation)),
    separation: rotation || !pair.gap ? 0 : dot(axes[used[0]], pair.gap),
    law,
  };
}
