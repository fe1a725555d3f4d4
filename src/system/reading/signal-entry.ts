import { didYouMean } from '../../errors.js';
import { parseComplex } from '../../formats/complex.js';
import type { YamlNode } from '../../formats/yaml.js';
import type { KeyValues } from '../../keys.js';
import type { MotionState, SignalContext, SignalDefinition } from '../../signals/definition.js';
import { findSignal, SIGNALS } from '../../signals/library.js';
import {
  type ManualParam,
  type ManualSignal,
  manualBoundary,
  manualLoad,
  numberedSignal,
} from '../../signals/manual.js';
import { type Context, warnAt } from './context.js';
import type { FileKeys } from './file-keys.js';
import { readKeyValues } from './key-values.js';
import type { Scope } from './parameters.js';
import { pluginFileOf, signalPlugin } from './plugins.js';

/** A load's entry has no state. */
type Role = { readonly keys: FileKeys; readonly state?: MotionState };

/** The signal that a load's or a boundary's entry chooses: by name, by the manual's number, or as a plug-in. */
export async function readSignalEntry(entry: YamlNode, { keys, state }: Role, context: Context): Promise<ManualSignal> {
  const table = state ? 'boundary' : 'load';
  const others = Object.keys(keys);
  const [type, plugin, params] = ['type', 'plugin', 'params'].map((key) => entry.peek(key));
  if (type && plugin) plugin.refuse('give either "type" or "plugin".');
  let definition: SignalDefinition;
  const file = pluginFileOf(entry);
  if (file) definition = await signalPlugin(file, context);
  else if (type) definition = await readType(type, table);
  else {
    checkAnySignalKeys(entry, others);
    return entry.refuse(`this ${table} needs a "type": ${SIGNALS.map(({ name }) => name).join(', ')}.`);
  }

  const row = definition[table];
  if (row?.number === 0 && (!state || !params)) {
    // A function that is switched off keeps whatever keys it had.
    checkAnySignalKeys(entry, others);
    return { definition, values: {} };
  }
  const named: KeyValues = await readKeyValues(entry, definition.keys, others, context.scope);
  if (!params || 'params' in named) return { definition, values: named };
  if (!row) {
    return params.refuse(`${definition.name} has no row in the manual's table for a ${table}. Give its keys by name.`);
  }
  const given = await readParam(params, context.scope);
  const list = typeof given === 'object' ? given : [given];
  const manual = await entry.blame(() =>
    state ? manualBoundary(row.number, list, state) : manualLoad(row.number, list),
  );
  const repeated = Object.keys(named).find((key) => key in manual.values);
  if (repeated) entry.peek(repeated)?.refuse(`"${repeated}" is given both by name and in "params". Remove one.`);
  return { ...manual, values: { ...manual.values, ...named } };
}

export function signalContext(entry: YamlNode, context: Context): SignalContext {
  return {
    parameters: context.scope.parameters,
    readFile: (name) => context.sources.data(name),
    warn: (message) => warnAt(context, entry, message),
  };
}

function checkAnySignalKeys(entry: YamlNode, others: readonly string[]): void {
  entry.fields([...new Set([...others, ...SIGNALS.flatMap((signal) => Object.keys(signal.keys))])]);
}

async function readType(node: YamlNode, table: 'load' | 'boundary'): Promise<SignalDefinition> {
  const number = node.literal();
  if (number !== undefined) return node.blame(() => numberedSignal(table, number));
  const name = node.text("a signal's name or number");
  const names = SIGNALS.map((signal) => signal.name);
  return (
    findSignal(name) ??
    node.refuse(`unknown ${table} type "${name}".${didYouMean(name, names)} The types are: ${names.join(', ')}.`)
  );
}

/** Table C's arrays hold vectors, complex numbers, and Inf for a series that never ends. */
async function readParam(node: YamlNode, scope: Scope): Promise<ManualParam> {
  if (node.kind === 'empty') return [];
  if (node.kind === 'list') {
    const items: ManualParam[] = [];
    for (const item of node.numericItems()) items.push(await readParam(item, scope));
    return items;
  }
  const text = node.text('a number');
  if (/^\+?\.?inf(inity)?$/i.test(text)) return Infinity;
  return /[\d.][ij]$/i.test(text) && !Object.hasOwn(scope.parameters, text) && parseComplex(text)
    ? text
    : scope.number(node);
}
