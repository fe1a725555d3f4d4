import type { YamlFields, YamlNode } from '../../formats/yaml.js';
import { STATES } from '../../signals/definition.js';
import type { Slot } from '../system.js';

/** What a key holds: a list of words, or the name of a form that the JSON Schema defines. */
export type Form =
  | readonly (string | number)[]
  | ('number' | 'numbers' | 'vector' | 'boolean' | 'text' | 'place' | 'directions' | 'axis' | 'params')
  | ('parameters' | 'bodies' | 'damping' | 'initial' | 'initialNodes' | 'preload' | 'loads' | 'boundaries' | 'ties')
  | ('interfaces' | 'elements' | 'law' | 'plugin' | 'outputs' | 'solver' | 'rotation' | 'nodesets' | 'viscoelastic');

/** The keys of one mapping in a system file. The reader and the JSON Schema both follow these. */
export type FileKeys<Key extends string = string> = Readonly<Record<Key, readonly [form: Form, description: string]>>;

export function fieldsOf<Key extends string>(node: YamlNode, keys: FileKeys<Key>): YamlFields<Key> {
  return node.fields(Object.keys(keys) as Key[]);
}

/** The version of the system file's format, in YAML and in NetCDF. */
export const FORMAT_VERSION = 1;

export const SYSTEM_KEYS = {
  version: [[FORMAT_VERSION], "The version of this file's format"],
  parameters: ['parameters', 'Named numbers, which any number in this file may use, and which --set overrides'],
  bodies: ['bodies', 'The substructures by name, numbered from 1 in this order'],
  damping: ['damping', 'Linear damping, formed on the unconstrained and uncoupled bodies'],
  gravity: ['vector', 'The acceleration of gravity'],
  initial: ['initial', 'The state at the start'],
  loads: ['loads', 'Forces and moments that depend on time'],
  boundaries: ['boundaries', 'Coordinates that are fixed, or whose motion is prescribed'],
  ties: ['ties', 'Nodes that move together'],
  interfaces: ['interfaces', 'Joints and contacts between nodes'],
  outputs: ['outputs', 'The histories to keep; without this key, every coordinate'],
  output_function: ['plugin', 'A plug-in that is called after each accepted step'],
  solver: ['solver', 'The length of the run, its sampling and its integrator'],
} as const satisfies FileKeys;

/** The readers' own options stand beside these. */
export const BODY_KEYS = {
  file: ['text', 'A body file, or any format that "romsim import" reads'],
  nodesets: ['nodesets', "Nodesets to add, by node id or by a box in the body's own frame"],
  rotate: ['rotation', 'A rotation, applied before the offset'],
  offset: ['vector', "A translation of the nodes' positions"],
  viscoelastic: ['viscoelastic', 'Viscoelastic parts to add, or a YAML file of them'],
  temperature: ['number', 'The temperature of the viscoelastic parts (default: their reference)'],
} as const satisfies FileKeys;

export const ROTATION_KEYS = {
  axis: ['axis', 'The axis of the turn'],
  angle: ['number', 'The right-handed angle, in degrees'],
  about: ['vector', 'A point on the axis (default: the origin)'],
} as const satisfies FileKeys;

export const DAMPING_TYPES = ['body', 'none', 'proportional', 'modal'] as const;

export const DAMPING_KEYS = {
  type: [[...DAMPING_TYPES, 0, 1, 3], "The kind of damping; body takes each body's own matrix C"],
  alpha: ['number', 'For proportional damping, the multiple of M'],
  beta: ['number', 'For proportional damping, the multiple of K'],
  ratio: ['number', 'For modal damping, the ratio of every mode: 0.01 is 1%'],
  ratios: ['numbers', 'For modal damping, the ratios of the first modes, rigid ones counted; the rest are undamped'],
} as const satisfies FileKeys;

export const OUTPUT_KEYS = {
  at: ['place', 'body/nodeset, body@node, or a body for all its boundary nodes'],
  dir: ['directions', 'x, y, z, rx, ry or rz, or 1 to 6, or a list of them'],
} as const satisfies FileKeys;

export const INTERIORS = ['rest', 'static'] as const;

export const INITIAL_NODE_KEYS = {
  ...OUTPUT_KEYS,
  displacement: ['number', 'The displacement of each node'],
  velocity: ['number', 'The velocity of each node'],
  interior: [INTERIORS, "Whether the body's interior stays at rest (the default), or follows in its static shape"],
} as const satisfies FileKeys;

export const INITIAL_KEYS = {
  time: ['number', 'The time at the start (default 0)'],
  nodes: ['initialNodes', 'Displacements and velocities of boundary nodes'],
  displacement: ['numbers', 'The displacement of every coordinate, body after body'],
  velocity: ['numbers', 'The velocity of every coordinate, body after body'],
  from: ['text', 'A response file, whose end state starts this run'],
  preload: ['preload', 'Start from static equilibrium under gravity and the loads at the start'],
} as const satisfies FileKeys;

export const PRELOAD_KEYS = {
  friction: ['boolean', 'Whether friction acts while the preload is applied (default true)'],
} as const satisfies FileKeys;

/** What chooses a law or a signal. Its own keys stand beside these. */
export const CHOICE_KEYS = {
  type: ['text', "A name, or the manual's function number"],
  params: ['params', "The manual's array of parameters, in place of named keys"],
  plugin: ['text', 'A .ts or .js file of your own, in place of a type'],
} as const satisfies FileKeys;

export const LOAD_KEYS = { ...OUTPUT_KEYS, ...CHOICE_KEYS } as const satisfies FileKeys;

export const BOUNDARY_KEYS = {
  ...LOAD_KEYS,
  state: [[...STATES, 'position', 1, 2, 3], 'What the signal gives (default displacement)'],
  x0: ['number', 'The constant of integration of the displacement'],
  v0: ['number', 'The constant of integration of the velocity'],
} as const satisfies FileKeys;

const PAIRING_KEYS = {
  master: ['place', 'One side: a place, or ground'],
  slave: ['place', "The other side, whose motion is measured from the master's"],
  tolerance: ['number', "How far apart paired nodes may be (default: 1e-5 of the larger body's size)"],
} as const satisfies FileKeys;

export const TIE_KEYS = {
  ...PAIRING_KEYS,
  dir: ['directions', 'The directions to tie (default: all)'],
} as const satisfies FileKeys;

export const INTERFACE_KEYS = {
  ...PAIRING_KEYS,
  normal: ['axis', 'The first axis, from the master towards the slave'],
  tangent: ['axis', 'The second axis; any part of it along the normal is removed'],
  record: ['boolean', "Keep each element's displacement, velocity and force"],
  elements: ['elements', 'The law in each direction of the frame, for every pair of nodes'],
  force: ['plugin', 'A plug-in that gives the forces on both nodesets, in place of elements'],
} as const satisfies FileKeys;

export const SLOT_KEYS: FileKeys<Slot> = {
  normal: ['law', 'Along the normal'],
  tangent1: ['law', 'Along the tangent'],
  tangent2: ['law', 'Along normal × tangent'],
  plane: ['law', 'Along both tangents at once, with a circular slip limit'],
  twist: ['law', 'About the normal'],
  bend1: ['law', 'About the tangent'],
  bend2: ['law', 'About normal × tangent'],
};
