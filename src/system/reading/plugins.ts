// The four kinds of plug-in. Their loaders are imported only by a system that names one.

import { ALL_DIRECTIONS } from '../../body/body.js';
import type { LawDefinition } from '../../elements/library.js';
import { isPluginFile } from '../../elements/plugins/file-name.js';
import type { UserOutput } from '../../elements/plugins/output-plugin.js';
import type { YamlNode } from '../../formats/yaml.js';
import type { KeySpecs, KeyValues } from '../../keys.js';
import type { SignalDefinition } from '../../signals/definition.js';
import { positionOf } from '../lookup.js';
import type { BodyNode, Freedom, NodePair, NodesetElement, Row } from '../system.js';
import type { Context } from './context.js';
import { readKeyValues } from './key-values.js';
import { nodeRows } from './node-rows.js';
import type { Sides } from './pairing.js';
import type { Place } from './places.js';

export async function lawPlugin(file: YamlNode, context: Context): Promise<LawDefinition> {
  return load(file, (await import('../../elements/plugins/law-plugin.js')).loadLawPlugin, context);
}

export async function signalPlugin(file: YamlNode, context: Context): Promise<SignalDefinition> {
  return load(file, (await import('../../elements/plugins/signal-plugin.js')).loadSignalPlugin, context);
}

/** The file that an entry names under `plugin`, or under `type` in place of a type's name. */
export function pluginFileOf(entry: YamlNode): YamlNode | undefined {
  const type = entry.peek('type');
  return entry.peek('plugin') ?? (type?.kind === 'scalar' && isPluginFile(type.text()) ? type : undefined);
}

export async function readOutputFunction(node: YamlNode, context: Context): Promise<UserOutput> {
  const { loadOutputPlugin } = await import('../../elements/plugins/output-plugin.js');
  const { definition, given } = await readPlugin(node, loadOutputPlugin, context);
  return node.blame(() => definition.create(given));
}

/** A force between two whole nodesets (the manual's 3.3.1), with the pairs of nodes that it may couple. */
export async function nodesetElement(
  node: YamlNode,
  sides: Sides,
  { label, index }: { label: string; index: number },
  context: Context,
): Promise<{ element: NodesetElement; pairs: NodePair[] }> {
  const { loadNodesetPlugin } = await import('../../elements/plugins/nodeset-plugin.js');
  const { definition, given } = await readPlugin(node, loadNodesetPlugin, context);
  const [master, slave] = [await sideOf(sides.master), await sideOf(sides.slave)];
  // Ground has no coordinates, so the plug-in sees an empty side.
  const [masterMap, slaveMap] = [master, slave].map((side) =>
    side.map(({ body, node, direction }) => [body, node, direction] as const),
  );
  const [xm, xs] = [master, slave].map((side) =>
    Float64Array.from(side, (freedom) => positionOf(context.bodies, freedom)?.[freedom.direction - 1] ?? 0),
  );
  const { force, values } = await node.blame(() => definition.create(given, { masterMap, slaveMap, xm, xs }));
  const both = [...master, ...slave];
  const element: NodesetElement = {
    kind: 'nodesets',
    label: `${label}, force (${definition.name})`,
    interface: index,
    type: definition.name,
    values,
    freedoms: both.map(({ body, node, direction }) => ({ body, node, direction })),
    rows: both.map(({ row }) => row),
    force,
  };
  return { element, pairs: spokes(sides) };
}

/** Every direction that each node has, node after node. */
async function sideOf(place: Place | undefined): Promise<(Freedom & { row: Row })[]> {
  if (!place) return [];
  return [...(await nodeRows(place, ALL_DIRECTIONS))].flatMap(([node, rows]) =>
    rows.flatMap((row, k) => (row.indices.length > 0 ? [{ body: place.body, node, direction: k + 1, row }] : [])),
  );
}

/** Enough pairs to show every node of both sides as joined. */
function spokes({ master, slave }: Sides): NodePair[] {
  const end = (side: Place | undefined, k: number): BodyNode => ({
    body: side?.body ?? 0,
    node: side?.nodes[k % side.nodes.length] ?? 0,
  });
  const length = Math.max(master?.nodes.length ?? 1, slave?.nodes.length ?? 1);
  return Array.from({ length }, (_, k) => ({ master: end(master, k), slave: end(slave, k) }));
}

/** A file's name alone, or `{plugin: file}` with the plug-in's own keys. */
async function readPlugin<Definition extends { keys: KeySpecs }>(
  node: YamlNode,
  loader: (path: string) => Promise<Definition>,
  context: Context,
): Promise<{ definition: Definition; given: KeyValues }> {
  if (node.kind !== 'map') return { definition: await load(node, loader, context), given: {} };
  const file = pluginFileOf(node) ?? node.refuse(`${node.name} needs the key "plugin", with a .ts or .js file.`);
  const definition = await load(file, loader, context);
  return {
    definition,
    given: await readKeyValues(node, definition.keys, [node.peek('plugin') ? 'plugin' : 'type'], context.scope),
  };
}

function load<Definition>(
  file: YamlNode,
  loader: (path: string) => Promise<Definition>,
  context: Context,
): Promise<Definition> {
  const path = context.sources.locate(file.text("a plug-in's file"));
  context.plugins.add(path);
  return file.blame(() => loader(path));
}
