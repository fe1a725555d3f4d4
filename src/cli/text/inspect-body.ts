import { type BodyInspection, inspectBody, type NodesetSummary } from '../../analysis/inspect-body.js';
import { nodesetLabel } from '../../body/coordinates.js';
import { loadBody } from '../../body/load.js';
import type { BodyRequest } from '../../body/request.js';
import { largestMagnitude } from '../../linalg/matrix.js';
import { brief, counted, listed } from '../../wording.js';
import { printResult, table, warn } from '../print.js';

const FREQUENCIES_SHOWN = 6;

/** The body part of `inspect`. */
export async function printBodyInspection(request: BodyRequest, json: boolean | undefined): Promise<void> {
  const inspection = inspectBody(await loadBody(request, warn));
  printResult(json, inspection, () => bodyInspectionText(inspection));
}

export function bodyInspectionText(body: BodyInspection): string {
  const findings =
    body.warnings.length > 0 ? body.warnings.map((warning) => `Check: ${warning}`) : ['The body is sound.'];
  const rows = [...summaryRows(body), ...inertiaRows(body), ...soundnessRows(body)];
  return [`Body ${body.source}`, table(rows), '', nodesetsText(body), '', ...findings].join('\n');
}

/** Size, mass and first frequencies. */
export function summaryRows(body: BodyInspection): string[][] {
  const boundary = `${body.boundaryCoordinates} at ${counted(body.boundaryNodes, 'boundary node')}`;
  const elastic = body.frequencies.slice(body.rigidModes, body.rigidModes + FREQUENCIES_SHOWN);
  const frequencies = [
    ...(body.rigidModes > 0 ? [`${body.rigidModes} rigid`] : []),
    ...(elastic.length > 0 ? [`${elastic.map((frequency) => brief(frequency)).join(', ')} Hz`] : []),
  ];
  return [
    ['Size', `${counted(body.coordinates, 'coordinate')}: ${body.modalCoordinates} modal, ${boundary}`],
    ['Interior nodes', body.recoveredNodes > 0 ? `${body.recoveredNodes} can take loads and outputs` : 'none'],
    ['Mass', brief(body.mass, 7)],
    ['Free frequencies', frequencies.join(', then ') || 'none'],
  ];
}

function inertiaRows({ centre, inertia, mass }: BodyInspection): string[][] {
  if (!centre || !inertia) return [['Centre of mass', 'not defined without positions and two directions of travel']];
  const largest = largestMagnitude(inertia.flat());
  const size = Math.sqrt(largest / mass) + largestMagnitude(centre);
  const tensor = table(
    inertia.map((row) => withoutNoise(row, largest)),
    '',
  ).split('\n');
  return [
    ['Centre of mass', withoutNoise(centre, size).join(', ')],
    ...tensor.map((line, row) => [row === 0 ? 'Inertia about it' : '', line]),
  ];
}

function withoutNoise(values: readonly number[], scale: number): string[] {
  return values.map((value) => (Math.abs(value) < 1e-7 * scale ? '0' : brief(value)));
}

function soundnessRows(body: BodyInspection): string[][] {
  const { grounding, massless, masslessCoordinates, highestKeptFrequency: highest, viscoelasticParts } = body;
  const springs = grounding.map(({ direction, stiffness }) => `${direction} (stiffness ${brief(stiffness, 3)})`);
  const damping = [
    ...(body.damped ? ['a matrix C'] : []),
    ...(viscoelasticParts > 0 ? [counted(viscoelasticParts, 'viscoelastic part')] : []),
  ];
  return [
    ['Rigid modes', String(body.rigidModes)],
    ['Grounding', springs.join(', ') || 'none'],
    ['Massless coordinates', `${masslessCoordinates || 'none'}${massless.length > 0 ? `: ${listed(massless)}` : ''}`],
    ['Highest kept frequency', highest === undefined ? 'no modal coordinates' : `${brief(highest)} Hz, boundary fixed`],
    ['Damping', damping.join(' and ') || 'none of its own'],
  ];
}

export function nodesetsText({ nodesets }: BodyInspection): string {
  if (nodesets.length === 0) return '  There are no nodesets. A system can add them, by node id or by a box.';
  const row = (nodeset: NodesetSummary): string[] =>
    [nodesetLabel(nodeset), nodeset.nodes, nodeset.boundary, nodeset.recovered].map(String);
  return table([['Nodeset', 'Nodes', 'Boundary', 'Interior'], ...nodesets.map(row)]);
}
