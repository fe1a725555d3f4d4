import { existsSync } from 'node:fs';
import { InputError, type Warn } from '../../errors.js';
import { readDeck } from '../../formats/abaqus/deck.js';
import { readCalculix } from '../../formats/calculix.js';
import type { Label } from '../../formats/entry-list.js';
import { siblingFile } from '../../formats/job-files.js';
import { fromEntries } from '../../linalg/sparse/sparse-matrix.js';
import { listed } from '../../wording.js';
import type { Body } from '../body.js';
import type { ReaderRequest } from '../request.js';
import { denseBody, type SparseModel } from '../sparse-model.js';
import { deckLayout } from './deck-layout.js';

export function readBody(request: ReaderRequest, warn: Warn): Body {
  const refuse = (message: string): never => {
    throw new InputError(`${message} Use "romsim reduce", with solid elements at the boundary.`);
  };
  return denseBody(readJob(request, refuse, warn));
}

export function readModel(request: ReaderRequest, warn: Warn): SparseModel {
  return readJob(request, (message) => warn(`${message} They cannot be boundary or output nodes.`), warn);
}

function readJob({ file, mesh, hasExodusMesh }: ReaderRequest, onExpanded: Warn, warn: Warn): SparseModel {
  const { labels, K, M } = readCalculix(file);
  const matrices = { source: file, K: fromEntries(labels.length, K), M: fromEntries(labels.length, M) };
  const expanded = expandedNodes(labels);
  if (expanded.size > 0) {
    onExpanded(
      `${file}: CalculiX has split the nodes of beams, shells or plane elements into several: ${listed([...expanded])}.`,
    );
  }
  const path = mesh ?? siblingFile(file, '.inp');
  const deck = hasExodusMesh || (mesh === undefined && !existsSync(path)) ? undefined : readDeck(path);
  if (!deck && !hasExodusMesh) warn(`${file}: there is no deck as the mesh, so the nodes have no positions or sets.`);

  // CalculiX adds nodes of its own, as for the incompatible modes of a C3D8I, which take no part in rigid motion.
  const addsNodes = deck !== undefined && (expanded.size > 0 || deck.elementTypes.has('C3D8I'));
  const isInternal = (node: number): boolean => expanded.has(node) || (addsNodes && !deck.nodes.has(node));
  const cbmap = labels.map((label): Label => (isInternal(label[0]) ? [0, 0] : label));
  return { ...matrices, cbmap, ...(deck ? deckLayout(deck, path, cbmap) : { nodes: new Map(), nodesets: [] }) };
}

/** CalculiX turns beams and shells into solids, and lists all the new nodes under the number of the one they came from. */
function expandedNodes(labels: readonly Label[]): Set<number> {
  const seen = new Set<number>();
  const repeated = new Set<number>();
  for (const [node, direction] of labels) {
    if (seen.has(7 * node + direction)) repeated.add(node);
    seen.add(7 * node + direction);
  }
  return repeated;
}
