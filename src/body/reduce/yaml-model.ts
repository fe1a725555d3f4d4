import type { Warn } from '../../errors.js';
import { readStoredMatrix } from '../../formats/matrix-source.js';
import type { StoredMatrix } from '../../formats/stored-matrix.js';
import { resolvePath } from '../../formats/text.js';
import type { YamlNode } from '../../formats/yaml.js';
import { transpose } from '../../linalg/matrix.js';
import type { Vector3 } from '../../vector3.js';
import { assumedCbmap } from '../coordinates.js';
import { makeNodesets } from '../nodesets.js';
import { readBodyFields, readCbmap, readNodes } from '../readers/yaml-body.js';
import { readTable } from '../readers/yaml-matrix.js';
import { readNodesetSpecs } from '../readers/yaml-nodesets.js';
import type { ReaderRequest } from '../request.js';
import { outlineOf, type SparseModel } from '../sparse-model.js';
import { sparseFromStored } from './stored.js';

/** A YAML body, whose matrix files stay sparse. */
export async function readModel({ file }: ReaderRequest, warn: Warn): Promise<SparseModel> {
  const fields = readBodyFields(file);
  for (const key of ['OutMap', 'OTM', 'viscoelastic'] as const) {
    fields.get(key)?.refuse(`a model to be reduced cannot have ${key}. Remove it.`);
  }
  const [stiffness, mass] = [fields.require('K'), fields.require('M')];
  const [damping, map, positions, sets] = [
    fields.get('C'),
    fields.get('cbmap'),
    fields.get('nodes'),
    fields.get('nodesets'),
  ];
  const K = sparseFromStored(await storedAt(stiffness, 'K', file), stiffness.where);
  const M = sparseFromStored(await storedAt(mass, 'M', file), mass.where, K.size);
  const C = damping && sparseFromStored(await storedAt(damping, 'C', file), damping.where, K.size);
  const cbmap = map ? await readCbmap(map, K.size) : assumedCbmap(K.size, file, warn);
  const nodes = positions ? await readNodes(positions) : new Map<number, Vector3>();
  const model = { source: file, M, K, C, cbmap, nodes, nodesets: [] };
  return sets ? { ...model, nodesets: makeNodesets(outlineOf(model), await readNodesetSpecs(sets)) } : model;
}

async function storedAt(node: YamlNode, role: string, file: string): Promise<StoredMatrix> {
  if (node.kind === 'scalar' && node.literal() === undefined) {
    return node.blame(() => readStoredMatrix(resolvePath(file, node.text()), { role }));
  }
  const table = await readTable(node);
  return { kind: 'full', shape: [table.rows, table.columns], real: transpose(table).data };
}
