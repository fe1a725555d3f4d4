import type { YamlNode } from '../../formats/yaml.js';
import type { Vector3 } from '../../vector3.js';
import type { NodesetSpec } from '../nodesets.js';

/** Gives the value of a number, which in a system file may be an expression. */
export type NumberReader = (node: YamlNode) => number | Promise<number>;

const plainNumber: NumberReader = (node) => node.number();

/** A mapping of names or numbers to node ids, or to `{nodes, box, boundary}`. */
export async function readNodesetSpecs(node: YamlNode, number: NumberReader = plainNumber): Promise<NodesetSpec[]> {
  const specs: NodesetSpec[] = [];
  for (const [key, value] of node.entries()) specs.push(await readSpec(key.text(), value, number));
  return specs;
}

async function readSpec(name: string, node: YamlNode, number: NumberReader): Promise<NodesetSpec> {
  if (node.kind !== 'map') return { name, nodes: readIds(node) };
  const fields = node.fields(['nodes', 'box', 'boundary']);
  const [nodes, box, boundary] = [fields.get('nodes'), fields.get('box'), fields.get('boundary')];
  if (!nodes && !box) node.refuse(`nodeset ${name} needs "nodes" or "box".`);
  if (boundary && !box) boundary.refuse('"boundary" narrows a box, and this nodeset has none.');
  return {
    name,
    nodes: nodes && readIds(nodes),
    box: box && (await readBox(box, number)),
    boundary: boundary?.boolean(),
  };
}

function readIds(node: YamlNode): number[] {
  return node.oneOrMany().map((item) => item.integer());
}

/** Two opposite corners, as a list or as `{min, max}`. */
async function readBox(node: YamlNode, number: NumberReader): Promise<[Vector3, Vector3]> {
  const fields = node.kind === 'map' ? node.fields(['min', 'max']) : undefined;
  const corners = fields ? [fields.require('min'), fields.require('max')] : node.oneOrMany();
  if (corners.length !== 2) node.refuse('a box is two opposite corners: [[x, y, z], [x, y, z]].');
  const corner = async (item: YamlNode): Promise<Vector3> => {
    const [x, y, z] = item.numericItems(3);
    return [await number(x), await number(y), await number(z)];
  };
  return [await corner(corners[0]), await corner(corners[1])];
}
