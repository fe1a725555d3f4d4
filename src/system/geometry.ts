import { AnalysisError } from '../errors.js';
import type { Signal } from '../signals/signal.js';
import type { Axes, Vector3 } from '../vector3.js';
import { freedomsOf, positionOf, slotsOf } from './lookup.js';
import type { Freedom, NodePair, PlacedBody, System } from './system.js';

/** A system as plain JSON, for drawing. Bodies count from 1, and directions from 1 (x) to 6 (rz). */
export interface Geometry {
  readonly bodies: readonly BodyGeometry[];
  readonly interfaces: readonly JointGeometry[];
  readonly ties: readonly JointGeometry[];
  /** Gravity has no points. */
  readonly loads: readonly Marker[];
  readonly boundaries: readonly (Marker & { readonly moving: boolean })[];
  readonly outputs: readonly MarkedPoint[];
}

export interface BodyGeometry {
  readonly name: string;
  /** How many nodes have a position. A large mesh is thinned, so `nodes` may hold fewer. */
  readonly nodeCount: number;
  readonly nodes: readonly { readonly id: number; readonly position: Vector3; readonly boundary: boolean }[];
  /** `size` is the whole set's, and `nodes` are the ids of those that are drawn. */
  readonly nodesets: readonly { number: number; name?: string; size: number; nodes: readonly number[] }[];
}

export interface JointGeometry {
  readonly label: string;
  /** The unit normal, first tangent and second tangent, where it has a frame. */
  readonly axes?: Axes;
  readonly elements: readonly { readonly slot: string; readonly type: string }[];
  /** Ground takes the position of the node that it holds. */
  readonly pairs: readonly { readonly master: Vector3; readonly slave: Vector3; readonly grounded: boolean }[];
}

export interface Marker {
  readonly label: string;
  /** A load that first pushes against its direction. */
  readonly negative?: boolean;
  readonly points: readonly MarkedPoint[];
}

export interface MarkedPoint extends Freedom {
  readonly position: Vector3;
}

/** About how many points a whole mesh, and any one list of places, may add to a drawing. */
const MESH_POINTS = 12_000;
const LIST_POINTS = 1_000;

/** Nodes without a position are left out. */
export function describeGeometry(system: System): Geometry {
  const { bodies } = system;
  const marked = (freedoms: readonly Freedom[]): MarkedPoint[] =>
    thinned(freedoms, LIST_POINTS).flatMap(({ body, node, direction }) => {
      const position = positionOf(bodies, { body, node });
      return position ? [{ body, node, direction, position }] : [];
    });
  const freedoms = freedomsOf(bodies);
  return {
    bodies: bodies.map((body) => bodyGeometry(body, Math.ceil(MESH_POINTS / bodies.length))),
    interfaces: system.interfaces.map(({ label, axes, pairs }, index) => ({
      label,
      ...(axes && { axes }),
      elements: slotsOf(system, index).map(({ slot, type }) => ({ slot, type })),
      pairs: pairGeometry(bodies, pairs),
    })),
    ties: system.tied.map(({ label, pairs }) => ({ label, elements: [], pairs: pairGeometry(bodies, pairs) })),
    loads: system.loads.map(({ label, signal, freedoms = [] }) => ({
      label,
      points: marked(freedoms),
      ...(startsNegative(signal, system.initial.time) && { negative: true }),
    })),
    boundaries: system.boundaries.map(({ label, coordinates, motion }) => ({
      label,
      moving: motion !== undefined,
      points: marked(coordinates.map((coordinate) => freedoms[coordinate])),
    })),
    outputs: marked(system.outputs),
  };
}

/** By the first value that is not zero, looking early in each of the signal's first few pieces. */
function startsNegative(signal: Signal, from: number): boolean {
  for (let start = from, pieces = 0; start < Infinity && pieces < 100; pieces++) {
    const next = signal.nextBreak(start);
    const t = start + Math.min(next - start, signal.timeScale(start), Math.abs(start) || 1) / 4;
    const value = valueOrZero(signal, t);
    if (value !== 0) return value < 0;
    start = next;
  }
  return false;
}

/** A formula or a plug-in need not have a value at times that the run never reaches. */
function valueOrZero(signal: Signal, t: number): number {
  try {
    return signal.value(t, t);
  } catch (error) {
    if (error instanceof AnalysisError) return 0;
    throw error;
  }
}

function bodyGeometry({ name, body }: PlacedBody, budget: number): BodyGeometry {
  const boundary = new Set(body.cbmap.map(([node]) => node));
  const perNodeset = Math.ceil(budget / Math.max(1, body.nodesets.length));
  const drawn = new Set([
    ...boundary,
    ...body.nodesets.flatMap(({ nodes }) => thinned(nodes, perNodeset)),
    ...thinned([...body.nodes.keys()], budget),
  ]);
  const isDrawn = (id: number): boolean => drawn.has(id) && body.nodes.has(id);
  return {
    name,
    nodeCount: body.nodes.size,
    nodes: [...drawn]
      .filter(isDrawn)
      .map((id) => ({ id, position: body.nodes.get(id) as Vector3, boundary: boundary.has(id) })),
    nodesets: body.nodesets.map((set) => ({ ...set, size: set.nodes.length, nodes: set.nodes.filter(isDrawn) })),
  };
}

function pairGeometry(bodies: readonly PlacedBody[], pairs: readonly NodePair[]): JointGeometry['pairs'] {
  return thinned(pairs, LIST_POINTS).flatMap((pair) => {
    const master = positionOf(bodies, pair.master.body === 0 ? pair.slave : pair.master);
    const slave = positionOf(bodies, pair.slave.body === 0 ? pair.master : pair.slave);
    return master && slave ? [{ master, slave, grounded: pair.master.body === 0 || pair.slave.body === 0 }] : [];
  });
}

const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

/** About `most` of the items. An even stride would pick whole planes of a regular mesh; an irrational one does not. */
function thinned<Item>(items: readonly Item[], most: number): readonly Item[] {
  return items.length <= most ? items : items.filter((_, k) => (k * GOLDEN_SECTION) % 1 < most / items.length);
}
