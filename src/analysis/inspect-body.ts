import { type Body, DIRECTIONS } from '../body/body.js';
import { boundaryNodes, describeCoordinate, modalIndices } from '../body/coordinates.js';
import { highestKeptFrequency } from '../body/interior.js';
import { hasAllPositions, type MassProperties, massProperties, rigidMotions } from '../body/mass-properties.js';
import { freeModes, frequencyOf, type NaturalModes } from '../body/natural-modes.js';
import { dot, rowOf, times } from '../linalg/matrix.js';
import type { Vector3 } from '../vector3.js';
import { brief, counted, listed } from '../wording.js';

export interface NodesetSummary {
  readonly number: number;
  readonly name?: string;
  readonly nodes: number;
  /** Those with coordinates of their own, which ties, interfaces and boundaries need. */
  readonly boundary: number;
  /** The others that loads and outputs can reach. */
  readonly recovered: number;
}

/** A rigid motion that the body resists. */
export interface Grounding {
  readonly direction: string;
  /** The force or moment for a unit of that motion. */
  readonly stiffness: number;
}

export interface BodyInspection extends MassProperties {
  readonly kind: 'body';
  readonly source: string;
  readonly coordinates: number;
  readonly modalCoordinates: number;
  readonly boundaryCoordinates: number;
  readonly boundaryNodes: number;
  /** Nodes with a position, and interior nodes whose motion can be recovered. */
  readonly nodes: number;
  readonly recoveredNodes: number;
  readonly nodesets: readonly NodesetSummary[];
  readonly damped: boolean;
  readonly viscoelasticParts: number;
  /** Of the body alone and unconstrained, in Hz, ascending, with rigid modes as 0. */
  readonly frequencies: readonly number[];
  readonly rigidModes: number;
  readonly grounding: readonly Grounding[];
  readonly masslessCoordinates: number;
  /** Those among them that are a node's direction, and not a blend of several. */
  readonly massless: readonly string[];
  /** The highest fixed-interface mode, in Hz. Absent for a body with no modal coordinates. */
  readonly highestKeptFrequency?: number;
  /** What the user should look into, as sentences. */
  readonly warnings: readonly string[];
}

/** The share of a rigid motion's inertia that errors in positions may leave outside the rigid modes. */
const OUTSIDE_RIGID = 1e-5;

/** What a body holds, and whether it is sound. */
export function inspectBody(body: Body): BodyInspection {
  const modes = freeModes(body);
  const boundary = new Set(boundaryNodes(body));
  const isRecovered = (node: number): boolean => !boundary.has(node) && (body.recovery?.has(node) ?? false);
  const count = (nodes: readonly number[], test: (node: number) => boolean): number =>
    nodes.reduce((sum, node) => sum + Number(test(node)), 0);
  const [coordinates, modalCoordinates] = [body.cbmap.length, modalIndices(body).length];
  const properties = massProperties(body);
  const facts = {
    kind: 'body' as const,
    source: body.source,
    coordinates,
    modalCoordinates,
    boundaryCoordinates: coordinates - modalCoordinates,
    boundaryNodes: boundary.size,
    nodes: body.nodes.size,
    recoveredNodes: count(body.recovery?.nodes() ?? [], (node) => !boundary.has(node)),
    nodesets: body.nodesets.map(({ number, name, nodes }) => ({
      number,
      name,
      nodes: nodes.length,
      boundary: count(nodes, (node) => boundary.has(node)),
      recovered: count(nodes, isRecovered),
    })),
    ...properties,
    damped: body.C !== undefined,
    viscoelasticParts: body.viscoelastic?.length ?? 0,
    frequencies: Array.from(modes.squares, frequencyOf),
    rigidModes: modes.rigid,
    grounding: findGrounding(body, modes, properties.centre),
    masslessCoordinates: modes.massless.rows,
    massless: masslessFreedoms(body),
    highestKeptFrequency: highestKeptFrequency(body),
  };
  return { ...facts, warnings: doubts(body, facts) };
}

/** The rigid motions that the body's coordinates can make, but that do not lie among its rigid modes. */
function findGrounding(body: Body, modes: NaturalModes, centre: Vector3 | undefined): Grounding[] {
  const motions = rigidMotions(body, centre);
  return possibleMotions(body).flatMap((direction) => {
    const motion = rowOf(motions, direction);
    const momentum = times(body.M, motion);
    const inertia = dot(motion, momentum);
    let rigidShare = 0;
    for (let mode = 0; mode < modes.rigid; mode++) rigidShare += dot(rowOf(modes.shapes, mode), momentum) ** 2;
    const stiffness = dot(motion, times(body.K, motion));
    const isFree = inertia > 0 ? inertia - rigidShare <= OUTSIDE_RIGID * inertia : stiffness <= 0;
    return isFree ? [] : { direction: DIRECTIONS[direction], stiffness };
  });
}

/** A turn is tried only where every node has a position, and the body can move in the plane of the turn. */
function possibleMotions(body: Body): number[] {
  const present = new Set(body.cbmap.map(([, direction]) => direction - 1));
  const translates = [0, 1, 2].filter((axis) => present.has(axis));
  const turns = [0, 1, 2].filter((axis) => {
    const inPlane = translates.filter((other) => other !== axis).length;
    return (inPlane === 2 || present.has(3 + axis)) && (inPlane === 0 || hasAllPositions(body));
  });
  return [...translates, ...turns.map((axis) => 3 + axis)];
}

function masslessFreedoms(body: Body): string[] {
  const massless = [...body.cbmap.keys()].filter((index) => !(rowOf(body.M, index)[index] > 0));
  return massless.map((index) => describeCoordinate(body, index));
}

function doubts(body: Body, facts: Omit<BodyInspection, 'warnings'>): string[] {
  const warnings: string[] = [];
  const { grounding, rigidModes, masses, mass } = facts;
  if (grounding.length > 0) {
    const cause =
      rigidModes >= possibleMotions(body).length
        ? 'Its node positions or directions do not fit its stiffness.'
        : 'That is right if it was meant to be held; otherwise look for a support or a spring to ground in the model.';
    warnings.push(`The body is grounded in ${listed(grounding.map(({ direction }) => direction))}. ${cause}`);
  }
  if (rigidModes > 6) {
    warnings.push(`There are ${rigidModes} rigid modes, and one solid piece has 6. A part is loose, or a mechanism.`);
  }
  if (grounding.length === 0 && masses.some((along) => along > 0 && along < (1 - 1e-4) * mass)) {
    warnings.push(`The mass differs along x, y and z: ${masses.map((along) => brief(along)).join(', ')}.`);
  }
  const unplaced = boundaryNodes(body).filter((node) => !body.nodes.has(node));
  if (unplaced.length > 0) {
    warnings.push(
      `There is no position for ${counted(unplaced.length, 'boundary node')} (${listed(unplaced)}), which pairing needs. ` +
        'Give the body a mesh.',
    );
  }
  return warnings;
}
