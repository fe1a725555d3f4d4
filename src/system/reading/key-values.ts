import { matchWord, type YamlNode } from '../../formats/yaml.js';
import type { KeySpec, KeySpecs, KeyValue } from '../../keys.js';
import type { Scope } from './parameters.js';

/**
 * The values that a mapping gives for declared keys, with expressions worked out. Their ranges are left to
 * `checkKeys`. The mapping may also hold the `others`, which the caller reads.
 */
export async function readKeyValues(
  node: YamlNode,
  specs: KeySpecs,
  others: readonly string[],
  scope: Scope,
): Promise<Record<string, KeyValue>> {
  const declared = Object.keys(specs);
  const fields = node.fields([...new Set([...others, ...declared])]);
  const values: Record<string, KeyValue> = {};
  for (const key of fields.keys()) {
    if (declared.includes(key)) values[key] = await readKeyValue(fields.require(key), specs[key], scope);
  }
  return values;
}

async function readKeyValue(node: YamlNode, spec: KeySpec, scope: Scope): Promise<KeyValue> {
  if (spec.kind === 'text' || spec.kind === 'file') return node.text();
  const word = node.kind === 'scalar' && matchWord(node.text(), spec.words ?? []);
  if (word) return word;
  return spec.kind === 'numbers' && node.kind === 'list' ? scope.numbers(node) : scope.number(node);
}
