import { describeGeometry } from '../system/geometry.js';
import type { System } from '../system/system.js';
import { brief } from '../wording.js';
import type { Block, Page, Section } from './content.js';
import { modelSection } from './model-section.js';

/** The page for a system that has not been run. */
export function systemPage(system: System): Page {
  const counts = {
    Bodies: system.bodies.length,
    Coordinates: system.size,
    Interfaces: system.interfaces.length,
    Elements: system.elements.length,
    Loads: system.loads.length,
    Outputs: system.outputs.length,
  };
  const facts = Object.entries(counts).map(([name, count]) => [name, String(count)] as const);
  return {
    title: system.name,
    subtitle: 'The system as it is set up. A report on its response adds the results.',
    sections: [
      { title: 'Summary', blocks: [{ kind: 'facts', facts }] },
      modelSection(describeGeometry(system)),
      systemFileSection(system.text, system.parameters),
    ],
  };
}

/** The text, and the parameters' values, which `--set` may have changed from those in it. */
export function systemFileSection(text: string, parameters: Readonly<Record<string, number>>): Section {
  const facts = Object.entries(parameters).map(([name, value]) => [name, brief(value, 10)] as const);
  const values: Block[] = [
    { kind: 'note', text: 'The parameters had these values.' },
    { kind: 'facts', facts },
  ];
  return { title: 'System file', blocks: [...(facts.length > 0 ? values : []), { kind: 'listing', text }] };
}
