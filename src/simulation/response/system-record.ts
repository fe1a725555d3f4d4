import { describeGeometry } from '../../system/geometry.js';
import { type Element, SLOTS, type System } from '../../system/system.js';
import { labelFreedoms } from './histories.js';
import { whenLoadsEnd } from './loads-end.js';
import type { RecordedElement, SystemRecord } from './response.js';

/** The names and labels that let a response be read without its system. */
export function recordSystem(system: System): SystemRecord {
  const bodies = system.bodies.map(({ name }) => name);
  const labels = labelFreedoms(system.outputs, bodies);
  return {
    name: system.name,
    systemText: system.text,
    parameters: system.parameters,
    bodies,
    interfaces: system.interfaces.map(({ label }) => label),
    outputs: system.outputs.map(({ body, node, direction, position }, k) => {
      return { body, node, direction, position, label: labels[k] };
    }),
    elements: system.elements
      .filter((element) => system.interfaces[element.interface].record)
      .flatMap((element) => columnsOf(element, bodies)),
    geometry: describeGeometry(system),
    loadsEnd: whenLoadsEnd(system),
  };
}

function columnsOf(element: Element, bodies: readonly string[]): RecordedElement[] {
  const common = { type: element.type, interface: element.interface };
  if (element.kind === 'nodesets') {
    const labels = labelFreedoms(element.freedoms, bodies);
    return element.freedoms.map(({ body, node, direction }, k) => {
      const ends = { master: { body, node }, slave: { body: 0, node: 0 } };
      return { ...common, ...ends, label: `${element.label}, on ${labels[k]}`, direction, contact: false };
    });
  }
  const { master, slave, law } = element;
  const slots = element.slot === 'plane' ? (['tangent1', 'tangent2'] as const) : [element.slot];
  return slots.map((slot) => {
    const label = slots.length > 1 ? `${element.label}, ${slot}` : element.label;
    const direction = SLOTS.indexOf(slot) + 1;
    return { ...common, master, slave, label, slot, direction, contact: law.touchesAt !== undefined };
  });
}
