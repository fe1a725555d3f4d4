// Checks of what a plug-in exports and creates, so that a slip is refused at set-up and by name.
import { didYouMean, KeyError } from '../../errors.js';
import { checkKeys, type KeySpec, type KeySpecs } from '../../keys.js';
import { loadModule } from './module.js';
import { describeValue, type PluginSource } from './source.js';
import type { PluginKeys } from './types.js';

type FieldType = 'number' | 'boolean' | 'string' | 'function' | 'object';
export type Fields = Readonly<Record<string, FieldType>>;

/** What the four kinds have in common. */
export interface LoadedPlugin<Plugin> {
  readonly plugin: Plugin;
  readonly source: PluginSource;
  readonly about: { readonly name: string; readonly description: string; readonly keys: KeySpecs };
}

const KEY_FIELDS = ['description', 'kind', 'default', 'optional', 'words', 'integer', 'min', 'max', 'above', 'below'];
const KEY_TYPES: Fields = { description: 'string', min: 'number', max: 'number', above: 'number', below: 'number' };
const KINDS = [undefined, 'number', 'numbers', 'text'];
/** The entry that names a plug-in uses these itself. */
const RESERVED_KEYS = ['type', 'plugin'];

/**
 * Loads a file that exports `{ keys, create }`. `example` shows the least that this kind needs. With `bare`, it may
 * instead export just the function that `create` would return.
 */
export async function loadPlugin<Plugin>(path: string, example: string, bare = false): Promise<LoadedPlugin<Plugin>> {
  const { exported, source } = await loadModule(path);
  const plugin = bare && typeof exported === 'function' ? { create: () => exported } : exported;
  if (typeof (plugin as { create?: unknown } | undefined)?.create !== 'function') {
    throw source.refusal(`this plug-in exports no "create" function. It should look like: ${example}`);
  }
  checkFields(source, 'the plug-in', plugin, { description: 'string', keys: 'object', createPlanar: 'function' });
  const { description = 'a plug-in', keys = {} } = plugin as { description?: string; keys?: PluginKeys };
  const specs = Object.entries(keys).map(([key, spec]) => [key, checkKeySpec(source, key, spec)]);
  return {
    plugin: plugin as Plugin,
    source,
    about: { name: source.name, description, keys: Object.fromEntries(specs) },
  };
}

/** Refuses anything but an object that has the required fields, and whose known fields have the right types. */
export function checkFields(
  source: PluginSource,
  subject: string,
  value: unknown,
  fields: Fields,
  required: readonly string[] = [],
): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value) || value instanceof Promise) {
    const holding = required.map((field) => ` with a "${field}" ${fields[field]}`).join(' and');
    throw source.refusal(`${subject} must be an object${holding}, not ${describeValue(value)}.`);
  }
  for (const [field, type] of Object.entries(fields)) {
    const found = (value as Record<string, unknown>)[field];
    if (found === undefined && !required.includes(field)) continue;
    if (typeof found === type && found !== null && (type !== 'number' || Number.isFinite(found))) continue;
    const article = type === 'object' ? 'an' : 'a';
    throw source.refusal(`"${field}" of ${subject} must be ${article} ${type}, not ${describeValue(found)}.`);
  }
}

/** A list of numbers that a plug-in declares, such as its initial memory. */
export function checkNumbers(source: PluginSource, name: string, value: unknown = []): number[] {
  const list = value instanceof Float64Array ? [...value] : value;
  if (Array.isArray(list) && [...list].every((entry) => typeof entry === 'number')) return list;
  throw source.refusal(`"${name}" must be a list of numbers, not ${describeValue(value)}.`);
}

function checkKeySpec(source: PluginSource, key: string, spec: Partial<KeySpec>): KeySpec {
  if (RESERVED_KEYS.includes(key)) throw source.refusal(`a key cannot be called "${key}". Rename it.`);
  checkFields(source, `the key "${key}"`, spec, KEY_TYPES);
  const unknown = Object.keys(spec).find((field) => !KEY_FIELDS.includes(field));
  if (unknown) {
    const known = `${didYouMean(unknown, KEY_FIELDS)} A key may have: ${KEY_FIELDS.join(', ')}.`;
    throw source.refusal(`the key "${key}" has an unknown field "${unknown}".${known}`);
  }
  if (!KINDS.includes(spec.kind)) throw source.refusal(`the kind of the key "${key}" must be number, numbers or text.`);
  const checked = { description: `a key of ${source.name}`, ...spec };
  try {
    if (spec.default !== undefined) checkKeys({ [key]: checked }, { [key]: spec.default });
  } catch (error) {
    throw error instanceof KeyError ? source.refusal(`the default of ${error.message}`) : error;
  }
  return checked;
}
