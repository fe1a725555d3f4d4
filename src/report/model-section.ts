import type { BodyGeometry, Geometry, JointGeometry, MarkedPoint, Marker } from '../system/geometry.js';
import type { Vector3 } from '../vector3.js';
import { vectorOf } from '../vector3.js';
import { counted, listed } from '../wording.js';
import type { Arrow, Block, Layer, Section } from './content.js';

/** Rings round more outputs than this would hide the nodesets. */
const MOST_MARKED_OUTPUTS = 60;

/** The manual's Figure 3: each body's nodes, coloured by nodeset, with what joins, holds and loads them. */
export function modelSection(geometry: Geometry): Section {
  const { bodies, interfaces, ties, loads, boundaries, outputs } = geometry;
  let colours = 0;
  const layers: Layer[] = [
    ...bodies.flatMap((body) => bodyLayers(body, () => colours++)),
    ...interfaces.map((joint) => jointLayer('Interfaces', joint)),
    ...ties.map((joint) => jointLayer('Ties', joint)),
    ...loads.map((load) => arrowLayer('Loads', load)),
    ...boundaries.map((boundary) =>
      boundary.moving ? arrowLayer('Boundaries', boundary) : markerLayer('Boundaries', boundary, 'square'),
    ),
    markerLayer(
      'Outputs',
      { label: 'Output nodes', points: outputs.length <= MOST_MARKED_OUTPUTS ? outputs : [] },
      'ring',
    ),
  ].filter(({ points = [], lines = [], arrows = [] }) => points.length + lines.length + arrows.length > 0);

  const blocks: Block[] = layers.length > 0 ? [{ kind: 'scene', layers }] : [];
  const unplaced = bodies.filter(({ nodeCount }) => nodeCount === 0).map(({ name }) => name);
  if (unplaced.length > 0) {
    blocks.push({ kind: 'note', text: `Not drawn, for want of node positions: ${listed(unplaced)}.` });
  }
  if (interfaces.length > 0) {
    const laws = ({ elements }: JointGeometry): string =>
      elements.map(({ slot, type }) => `${slot}: ${type}`).join(', ');
    blocks.push({
      kind: 'table',
      columns: ['Interface', 'Elements'],
      rows: interfaces.map((joint) => [joint.label, laws(joint)]),
    });
  }
  return { title: 'Model', blocks };
}

function bodyLayers({ name, nodes, nodeCount, nodesets }: BodyGeometry, nextColour: () => number): Layer[] {
  if (nodes.length === 0) return [];
  const group = `Body ${name}`;
  const pointsOf = (some: typeof nodes): Layer['points'] =>
    some.map(({ id, position }) => ({ at: position, label: `${name}@${id}` }));
  const all: Layer = {
    group,
    name: nodes.length < nodeCount ? `${nodes.length} of ${nodeCount} nodes` : counted(nodeCount, 'node'),
    colour: 'faint',
    marker: 'speck',
    points: pointsOf(nodes),
    captions: [{ at: centroid(nodes.map(({ position }) => position)), text: name }],
  };
  const sets = nodesets.map((set): Layer => {
    const members = new Set(set.nodes);
    const title = `${set.name ? `${set.number} ${set.name}` : `nodeset ${set.number}`} (${counted(set.size, 'node')})`;
    return {
      group,
      name: title,
      colour: nextColour(),
      marker: 'dot',
      points: pointsOf(nodes.filter(({ id }) => members.has(id))),
    };
  });
  return [all, ...sets];
}

/** A line for each pair, a square for each that is to ground, and the frame at their middle. */
function jointLayer(group: string, { label, pairs, axes }: JointGeometry): Layer {
  const at = centroid(pairs.map(({ master }) => master));
  const grounded = pairs.filter((pair) => pair.grounded);
  return {
    group,
    name: label,
    colour: 'ink',
    marker: grounded.length > 0 ? 'square' : 'line',
    points: grounded.map(({ master }) => ({ at: master })),
    lines: pairs.map(({ master, slave }) => [master, slave]),
    arrows: pairs.length > 0 ? axes?.map((direction, k) => ({ at, direction, label: ['n', 't1', 't2'][k] })) : [],
  };
}

function arrowLayer(group: string, { label, points, negative }: Marker): Layer {
  const arrows = points.map(({ position, direction }): Arrow => {
    const sense = negative ? -1 : 1;
    const along = vectorOf((axis) => (axis === (direction - 1) % 3 ? sense : 0));
    return { at: position, direction: along, arrives: true, turns: direction > 3 };
  });
  return { group, name: label, colour: 'load', marker: 'arrow', arrows };
}

function markerLayer(group: string, { label, points }: Marker, marker: 'square' | 'ring'): Layer {
  const nodes = new Map<string, MarkedPoint>(points.map((point) => [`${point.body} ${point.node}`, point]));
  return {
    group,
    name: label,
    colour: 'ink',
    marker,
    points: [...nodes.values()].map(({ position }) => ({ at: position })),
  };
}

function centroid(points: readonly Vector3[]): Vector3 {
  return vectorOf((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
}
