import { existsSync } from 'node:fs';
import type { Warn } from '../../errors.js';
import { readDeck } from '../../formats/abaqus/deck.js';
import { readCalculix } from '../../formats/calculix.js';
import { siblingFile } from '../../formats/job-files.js';
import { fromEntries } from '../../linalg/sparse/sparse-matrix.js';
import type { Body } from '../body.js';
import type { ReaderRequest } from '../readers.js';
import { denseBody, type SparseModel } from '../sparse-model.js';
import { deckLayout } from './deck-layout.js';

/** Beams, shells, membranes, trusses and plane elements, which CalculiX turns into solids with new nodes. */
const EXPANDED_ELEMENT = /^(B\d|S\d|M3D|T[23]D|CP[SE]|CAX)/;

export function readBody(request: ReaderRequest, warn: Warn): Body {
  return denseBody(readModel(request, warn));
}

export function readModel({ file, mesh, hasExodusMesh }: ReaderRequest, warn: Warn): SparseModel {
  const { labels, K, M } = readCalculix(file);
  const matrices = { source: file, K: fromEntries(labels.length, K), M: fromEntries(labels.length, M) };
  const path = mesh ?? siblingFile(file, '.inp');
  if (hasExodusMesh || (mesh === undefined && !existsSync(path)))
    return { ...matrices, cbmap: labels, nodes: new Map(), nodesets: [] };

  const deck = readDeck(path);
  const expands = [...deck.elementTypes].some((type) => EXPANDED_ELEMENT.test(type));
  if (expands) {
    warn(`${path}: CalculiX gives beams, shells and plane elements new nodes, which have no positions or sets here.`);
  }
  // The extra nodes of a C3D8I hold its incompatible modes, which take no part in rigid motion.
  const hasInternalModes = deck.elementTypes.has('C3D8I') && !expands;
  const cbmap = labels.map((label): Body['cbmap'][number] =>
    hasInternalModes && !deck.nodes.has(label[0]) ? [0, 0] : label,
  );
  return { ...matrices, cbmap, ...deckLayout(deck, path, cbmap, expands) };
}
