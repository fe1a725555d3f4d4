import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../errors.js';
import type { Matrix } from '../linalg/matrix.js';
import { digestState } from '../simulation/continuation/fingerprint.js';
import { MOTIONS } from '../simulation/response/histories.js';
import { readResponse } from '../simulation/response/read.js';
import { listSegments } from '../simulation/response/segment-files.js';
import { ResponseSummary } from '../simulation/response/summary.js';
import type { System } from '../system/system.js';
import { JOINT_ENERGY, measureName, type PointResult } from './point-result.js';

/**
 * A finished point's peaks, RMS values and energy. They come from its files, a segment at a time, so they are the same
 * however often it was stopped. Throws an InputError where a segment is missing or damaged.
 */
export async function measurePoint(folder: string, { name, initial }: System): Promise<PointResult> {
  const summary = new ResponseSummary();
  const squares = MOTIONS.map((): number[] => []);
  const files: Record<string, number> = {};
  let state = initial.from === undefined ? undefined : digestState((await readResponse(initial.from)).checkpoint);
  let outputs: string[] = [];
  for (const { path } of listSegments(folder, name)) {
    const response = await readResponse(path);
    if (response.follows !== state) throw new InputError(`${path}: the segment before this one is missing.`);
    state = digestState(response.checkpoint);
    // A segment's first sample is the last of the one before.
    const firstRow = summary.samples > 0 ? 1 : 0;
    for (const [q, quantity] of MOTIONS.entries()) addSquares(squares[q], response[quantity], firstRow);
    summary.add(response);
    outputs = response.outputs.map(({ label }) => label);
    files[basename(path)] = statSync(path).size;
  }
  const measures: Record<string, number> = {};
  for (const [k, output] of outputs.entries()) {
    for (const [q, quantity] of MOTIONS.entries()) {
      measures[measureName(output, quantity, 'peak')] = Math.abs(summary.peaks[quantity][k].value);
      measures[measureName(output, quantity, 'rms')] = Math.sqrt(squares[q][k] / summary.samples);
    }
  }
  const { interface: taken, residual } = summary.ledger;
  return { status: 'ok', measures: { ...measures, [JOINT_ENERGY]: taken }, residual, files };
}

function addSquares(sums: number[], { rows, columns, data }: Matrix, firstRow: number): void {
  while (sums.length < columns) sums.push(0);
  for (let i = firstRow; i < rows; i++) {
    for (let k = 0; k < columns; k++) sums[k] += data[i * columns + k] ** 2;
  }
}
