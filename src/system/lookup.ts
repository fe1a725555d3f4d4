// Questions that several layers ask of an assembled system.

import type { KeyValues } from '../keys.js';
import type { Vector3 } from '../vector3.js';
import type { BodyNode, Element, Freedom, NodePair, PlacedBody, System } from './system.js';

export interface SlotSummary {
  readonly slot: string;
  readonly type: string;
  readonly values: KeyValues;
  /** How many elements it has. */
  readonly count: number;
}

/** The freedom of each of the system's coordinates. */
export function freedomsOf(bodies: readonly PlacedBody[]): Freedom[] {
  return bodies.flatMap(({ body }, k) => body.cbmap.map(([node, direction]) => ({ body: k + 1, node, direction })));
}

/** Undefined for ground, and for a node whose body gives no position. */
export function positionOf(bodies: readonly Pick<PlacedBody, 'body'>[], { body, node }: BodyNode): Vector3 | undefined {
  return bodies[body - 1]?.body.nodes.get(node);
}

/** The law in each of an interface's slots. A force between nodesets has the slot `force`. */
export function slotsOf(system: System, index: number): SlotSummary[] {
  const slots = new Map<string, SlotSummary>();
  for (const element of system.elements) {
    if (element.interface !== index) continue;
    const slot = element.kind === 'pair' ? element.slot : 'force';
    slots.set(slot, { slot, type: element.type, values: element.values, count: (slots.get(slot)?.count ?? 0) + 1 });
  }
  return [...slots.values()];
}

/** `nodes 12 and 40`, or `node 7` where the other is ground. */
export function pairName({ master, slave }: NodePair): string {
  if (master.body > 0 && slave.body > 0) return `nodes ${master.node} and ${slave.node}`;
  return `node ${master.body > 0 ? master.node : slave.node}`;
}

/** The coefficient of an element that is a linear spring and dashpot, and otherwise 0. */
export function dashpotOf(element: Element): number {
  return element.kind === 'pair' ? (element.law.linear?.c ?? 0) : 0;
}

export function isViscoelastic({ relaxations }: PlacedBody): boolean {
  return relaxations.length > 0;
}
