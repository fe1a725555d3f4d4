import type { Body } from '../../body/body.js';
import { type Placement, placeBody, type Rotation } from '../../body/place.js';
import { readNodesetSpecs } from '../../body/readers/yaml-nodesets.js';
import { outline, type YamlEntry, type YamlFields, YamlNode } from '../../formats/yaml.js';
import { brief } from '../../wording.js';
import { type Reading, warnAt } from './context.js';
import { fieldsOf, ROTATION_KEYS } from './file-keys.js';
import type { Scope } from './parameters.js';

/** What a body's entry does to the body in its file. Equal signatures give equal results. */
export interface Adjustments {
  readonly signature: string;
  apply(body: Body): Promise<Body>;
}

export async function readAdjustments(
  fields: Pick<YamlFields<'offset' | 'rotate' | 'nodesets'>, 'get'>,
  viscoelastic: YamlNode | undefined,
  reading: Reading,
): Promise<Adjustments> {
  const { scope, sources, warn } = reading;
  const [offset, rotate, nodesets] = [fields.get('offset'), fields.get('rotate'), fields.get('nodesets')];
  const placement: Placement = {
    offset: offset && (await scope.vector(offset)),
    rotate: rotate && (await readRotation(rotate, reading)),
    nodesets: nodesets && (await readNodesetSpecs(nodesets, (node) => scope.number(node))),
  };
  const parts = viscoelastic && (await evaluated(viscoelastic, scope));
  return {
    signature: JSON.stringify([placement, parts && outline(parts)]),
    async apply(body) {
      if (!parts) return placeBody(body, placement);
      const { attachParts } = await import('../../body/readers/viscoelastic.js');
      return placeBody(await attachParts(body, parts, warn, sources.matrix), placement);
    },
  };
}

async function readRotation(node: YamlNode, reading: Reading): Promise<Rotation> {
  const { scope } = reading;
  if (node.kind === 'list' && node.items().every(({ kind }) => kind === 'list')) {
    const rows: number[][] = [];
    for (const row of node.items()) rows.push(await scope.numbers(row, 3));
    return rows;
  }
  if (node.kind !== 'map') node.expected('{axis: z, angle: 90}, in degrees, or the three rows of a matrix');
  const fields = fieldsOf(node, ROTATION_KEYS);
  const [given, about] = [fields.require('angle'), fields.get('about')];
  const angle = (await scope.number(given)) % 360;
  if (/\bpi\b/.test(given.text()) && !given.text().includes('180')) {
    warnAt(reading, given, `angle is in degrees, so this turns the body by ${brief(angle)}°.`);
  }
  return { axis: await scope.axis(fields.require('axis')), angle, about: about && (await scope.vector(about)) };
}

/** The node with each expression replaced by its value, for a reader that knows no parameters. */
async function evaluated(node: YamlNode, scope: Scope): Promise<YamlNode> {
  const { source, offset, name, content } = node;
  const isFileName = name.toLowerCase() === 'k' && content.kind === 'scalar';
  if (content.kind === 'empty' || isFileName) return node;
  if (content.kind === 'scalar') {
    return new YamlNode(source, offset, name, { ...content, text: String(await scope.number(node)) });
  }
  if (content.kind === 'list') {
    const items: YamlNode[] = [];
    for (const item of content.items) items.push(await evaluated(item, scope));
    return new YamlNode(source, offset, name, { ...content, items });
  }
  const entries: YamlEntry[] = [];
  for (const [key, value] of content.entries) entries.push([key, await evaluated(value, scope)]);
  return new YamlNode(source, offset, name, { ...content, entries });
}
