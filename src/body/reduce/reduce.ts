import { InputError, type Warn } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { rowOf, submatrix, zeros } from '../../linalg/matrix.js';
import { fromDense } from '../../linalg/sparse/sparse-matrix.js';
import { indicesBelow } from '../../lists.js';
import { listed } from '../../wording.js';
import type { Body, Recovery } from '../body.js';
import { frequencyOf } from '../natural-modes.js';
import { otmRecovery } from '../recovery.js';
import { inGlobalFrame, type SparseModel } from '../sparse-model.js';
import { CraigBamptonBasis } from './basis.js';
import { fixedInterfaceModes, heldInterior, type ModeChoice } from './interior.js';
import { eliminationBlocks, inOrder } from './ordered.js';
import { roundOffOf } from './round-off.js';
import { reducedNodesets, selectNodes } from './selection.js';
import { fullSpectrum, reducedSquares } from './spectrum.js';

export interface ReduceOptions {
  /** Choices of nodes, as `selectNodes` reads them. */
  readonly boundary: readonly string[];
  readonly outputs?: readonly string[];
  readonly modes: ModeChoice;
  /** How many elastic frequencies to compare. By default, as many as the kept modes, but from 10 to 20. */
  readonly compare?: number;
}

export interface Reduction {
  readonly body: Body;
  /** In Hz, of the kept modes, with the boundary held. */
  readonly fixedFrequencies: readonly number[];
  readonly rigidModes: number;
  /** In Hz, of the first elastic modes, with the boundary free. The reduced model may have fewer. */
  readonly fullFrequencies: readonly number[];
  readonly reducedFrequencies: readonly number[];
}

/** Craig-Bampton reduction. The body's modal coordinates come first, and then its boundary's, in the model's order. */
export function reduceModel(model: SparseModel, options: ReduceOptions, warn: Warn): Reduction {
  const { source, cbmap } = model;
  const [boundarySets, outputSets] = [options.boundary, options.outputs ?? []].map((texts) =>
    texts.map((text) => selectNodes(model, text, warn)),
  );
  const nodesets = reducedNodesets(model, boundarySets, outputSets);
  const onBoundary = new Set(boundarySets.flatMap(({ nodes }) => nodes));
  const outputs = [...new Set(outputSets.flatMap(({ nodes }) => nodes))].filter((node) => !onBoundary.has(node));
  const boundary = [...cbmap.keys()].filter((index) => onBoundary.has(cbmap[index][0]));
  if (boundary.length === cbmap.length) {
    throw new InputError(
      `${source}: every node is on the boundary, so there is nothing to reduce. Use "romsim import".`,
    );
  }
  checkSizes(source, boundary.length, outputs.length);

  const roundOff = roundOffOf(model.K);
  const blocks = eliminationBlocks(model);
  const interiorBlocks = blocks.map((block) => block.filter((index) => !onBoundary.has(cbmap[index][0])));
  const interior = inOrder(model, interiorBlocks);
  const pencil = heldInterior(model, interior, roundOff);
  const modes = fixedInterfaceModes(pencil, options.modes, source, warn);
  const count = modes.squares.length;
  checkSizes(source, count + boundary.length, outputs.length);

  const full = fullSpectrum(inOrder(model, blocks), options.compare ?? Math.min(Math.max(count, 10), 20), roundOff);
  const basis = new CraigBamptonBasis(inOrder(model, [...interiorBlocks, boundary]), pencil.factor, modes);
  const { K, M, C } = basis.reducedMatrices(submatrix(full.rigid, indicesBelow(full.rigid.rows), boundary));
  const reduced = inOrder({ source, K: fromDense(K), M: fromDense(M) }, [indicesBelow(K.rows)]);
  const kept = new Set([...onBoundary, ...outputs]);
  const body: Body = {
    source,
    K,
    M,
    C,
    cbmap: [...modes.squares.map(() => [0, 0] as const), ...boundary.map((index) => cbmap[index])],
    nodes: new Map([...model.nodes].filter(([node]) => kept.has(node))),
    nodesets,
    recovery: recoveryOf(model, outputs, interior.order, basis, warn),
  };
  return {
    body: inGlobalFrame(body, model.frames),
    fixedFrequencies: modes.squares.map(frequencyOf),
    rigidModes: full.rigid.rows,
    fullFrequencies: full.elastic.map(frequencyOf),
    reducedFrequencies: reducedSquares(reduced, full).map(frequencyOf),
  };
}

function checkSizes(source: string, coordinates: number, outputNodes: number): void {
  if (coordinates > LIMITS.coordinates) {
    throw new InputError(
      `${source}: the body would have at least ${coordinates} coordinates, and the limit is ${LIMITS.coordinates}. Choose fewer boundary nodes.`,
    );
  }
  if (6 * outputNodes * coordinates > LIMITS.arrayValues) {
    throw new InputError(
      `${source}: an OTM for ${outputNodes} nodes would hold more than ${LIMITS.arrayValues} values. Choose fewer output nodes.`,
    );
  }
}

/** The OTM of the output nodes. `order` gives the model's index of each of the basis's interior coordinates. */
function recoveryOf(
  { source, cbmap }: SparseModel,
  outputs: readonly number[],
  order: readonly number[],
  basis: CraigBamptonBasis,
  warn: Warn,
): Recovery | undefined {
  if (outputs.length === 0) return undefined;
  const placeOf = new Map(outputs.map((node, place) => [node, place]));
  const wanted = [...order.keys()].filter((i) => placeOf.has(cbmap[order[i]][0]));
  const rows = basis.rows(wanted);
  const otm = zeros(6 * outputs.length, rows.columns);
  const filled = new Set<number>();
  for (const [k, i] of wanted.entries()) {
    const [node, direction] = cbmap[order[i]];
    const row = 6 * (placeOf.get(node) as number) + direction - 1;
    rowOf(otm, row).set(rowOf(rows, k));
    filled.add(row);
  }
  const translations = [...new Set(cbmap.map(([, direction]) => direction))].filter(
    (direction) => direction >= 1 && direction <= 3,
  );
  const partial = outputs.filter((_, place) =>
    translations.some((direction) => !filled.has(6 * place + direction - 1)),
  );
  if (partial.length > 0) {
    warn(
      `${source}: the matrices lack a direction of output node ${listed(partial)}, so it reads 0. That is wrong if a constraint moves it.`,
    );
  }
  return otmRecovery(outputs, otm, otm.columns, source);
}
