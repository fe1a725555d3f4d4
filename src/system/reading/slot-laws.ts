import type { Law } from '../../elements/law.js';
import { createLaw, findLaw, LAWS, type LawDefinition } from '../../elements/library.js';
import type { YamlNode } from '../../formats/yaml.js';
import type { KeyValues } from '../../keys.js';
import type { Slot } from '../system.js';
import { type Context, warnAt } from './context.js';
import { CHOICE_KEYS, fieldsOf, SLOT_KEYS } from './file-keys.js';
import { readKeyValues } from './key-values.js';
import { lawPlugin, pluginFileOf } from './plugins.js';

/** The law that every pair of an interface has in one slot. */
export interface SlotLaw {
  readonly origin: YamlNode;
  readonly slot: Slot;
  readonly type: string;
  readonly values: KeyValues;
  readonly law: Law;
}

const CHOICES = Object.keys(CHOICE_KEYS);

/** The laws under `elements` that are switched on, the normal one first. */
export async function readSlotLaws(node: YamlNode, label: string, context: Context): Promise<SlotLaw[]> {
  const fields = fieldsOf(node, SLOT_KEYS);
  if (fields.keys().length === 0) {
    node.refuse('elements needs a law in at least one slot, such as normal: {type: spring, k: 1e6}.');
  }
  const laws: SlotLaw[] = [];
  for (const slot of Object.keys(SLOT_KEYS) as Slot[]) {
    const origin = fields.get(slot);
    const law = origin && (await readSlotLaw(origin, slot, context));
    if (law) laws.push(law);
    else if (origin) context.off.push(`${label}, ${slot}`);
  }
  const inSlot = (...slots: Slot[]): SlotLaw | undefined => laws.find(({ slot }) => slots.includes(slot));
  if (inSlot('plane')) {
    inSlot('tangent1', 'tangent2')?.origin.refuse(
      'plane already acts on both tangents. Remove one, or add a second interface.',
    );
  }
  for (const { origin, slot, law } of laws) {
    if (!law.usesNormalForce) continue;
    const culprit = origin.peek('Fn') ?? origin;
    if (slot === 'normal') culprit.refuse('the normal element cannot take its own force. Give Fn a number.');
    if (!inSlot('normal')) {
      culprit.refuse(
        'this takes the force of the normal element, and the interface has none. Add one, or give Fn a number.',
      );
    }
  }
  return laws;
}

async function readSlotLaw(origin: YamlNode, slot: Slot, context: Context): Promise<SlotLaw | undefined> {
  if (origin.kind === 'scalar' && /^(none|0)$/i.test(origin.text())) return undefined;
  if (origin.kind !== 'map') origin.expected('a law with its keys, such as {type: spring, k: 1e6}, or none');
  const definition = await readDefinition(origin, context);
  if (definition.number === 0) return undefined;
  const given = await readKeyValues(origin, definition.keys, CHOICES, context.scope);
  const params = origin.peek('params');
  if (params) {
    given.params ??= params.kind === 'list' ? await context.scope.numbers(params) : await context.scope.number(params);
  }
  const options = { planar: slot === 'plane', warn: (message: string) => warnAt(context, origin, message) };
  return { origin, slot, type: definition.name, ...(await origin.blame(() => createLaw(definition, given, options))) };
}

async function readDefinition(origin: YamlNode, context: Context): Promise<LawDefinition> {
  const [type, plugin] = [origin.peek('type'), origin.peek('plugin')];
  // The manual gives a function of the user's own the number 1.
  if (plugin && type && type.literal() !== 1) plugin.refuse('give either "type" or "plugin".');
  const file = pluginFileOf(origin);
  if (file) return lawPlugin(file, context);
  if (type) return type.blame(() => findLaw(type.literal() ?? type.text("a law's name or number")));
  origin.fields([...new Set([...CHOICES, ...LAWS.flatMap(({ keys }) => Object.keys(keys))])]);
  return origin.refuse(`${origin.name} needs a "type": ${LAWS.map(({ name }) => name).join(', ')}.`);
}
