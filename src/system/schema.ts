// JSON Schemas (draft 7) for editors, made from the declarations that the readers use. They know each key in its
// documented spelling only, and cannot check what an expression comes to, or that a place exists.

import { ALL_DIRECTIONS, DIRECTIONS } from '../body/body.js';
import type { YamlBodyKey } from '../body/readers/yaml-body.js';
import { BODY_OPTIONS } from '../body/request.js';
import { LAWS } from '../elements/library.js';
import type { KeySpec, KeySpecs } from '../keys.js';
import { SIGNALS } from '../signals/library.js';
import * as keys from './reading/file-keys.js';
import { SOLVER_KEYS } from './reading/solver-keys.js';

type Schema = Readonly<Record<string, unknown>>;
type Properties = Readonly<Record<string, Schema>>;

const DRAFT = 'http://json-schema.org/draft-07/schema#';

const ref = (name: string): Schema => ({ $ref: `#/definitions/${name}` });
const anyOf = (...options: Schema[]): Schema => ({ anyOf: options });
const listOf = (items: Schema, length?: number): Schema => ({
  type: 'array',
  items,
  minItems: length,
  maxItems: length,
});
const namesTo = (value: Schema): Schema => ({ type: 'object', additionalProperties: value });
const entriesOf = (entry: Schema): Schema => anyOf(listOf(entry), entry, { type: 'null' });
const mapping = (properties: Properties, required: readonly string[] = []): Schema => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});
const when = (condition: Schema, then: Schema): Schema => ({ if: condition, then });

const TEXT: Schema = { type: 'string' };
const EXPRESSION: Schema = { type: 'string', minLength: 1 };
const PLUGIN_FILE: Schema = { type: 'string', pattern: '\\.[cm]?[jt]s$' };
const DIRECTION: Schema = { enum: [...DIRECTIONS, ...ALL_DIRECTIONS] };

export function systemSchema(): Schema {
  return {
    $schema: DRAFT,
    title: 'romsim system',
    ...mapping(declared(keys.SYSTEM_KEYS), ['bodies']),
    definitions: { ...valueForms(), ...sectionForms() },
  };
}

export function bodySchema(): Schema {
  const described = (description: string, form: Schema): Schema => ({ description, ...form });
  const matrix = (title: string): Schema =>
    described(`${title}: its rows, its diagonal, or a file`, anyOf(ref('matrix')));
  const properties: Record<YamlBodyKey, Schema> = {
    M: matrix('The mass matrix'),
    K: matrix('The stiffness matrix'),
    C: matrix('The damping matrix'),
    cbmap: described(
      'The node and direction of each coordinate; [0, 0] for a modal one',
      anyOf(listOf(listOf(anyOf({ type: 'integer' }, DIRECTION), 2)), TEXT),
    ),
    nodes: described("Each node's position, by its id", anyOf(namesTo(ref('vector')), ref('matrix'))),
    nodesets: described('Lists of node ids, or boxes, by name or number', anyOf(ref('nodesets'))),
    OutMap: described('The interior nodes of the OTM', anyOf(listOf({ type: 'integer' }), TEXT)),
    OTM: matrix('Six rows for each node of OutMap, and a column for each coordinate'),
    viscoelastic: described('Further stiffnesses, each with a Prony series', anyOf(ref('viscoelastic'))),
  };
  return { $schema: DRAFT, title: 'romsim body', ...mapping(properties, ['M', 'K']), definitions: valueForms() };
}

function valueForms(): Properties {
  const [number, vector] = [ref('number'), ref('vector')];
  const numbers = (...names: string[]): Properties => Object.fromEntries(names.map((name) => [name, number]));
  const ids = anyOf(listOf({ type: 'integer' }), { type: 'integer' });
  const box = anyOf(listOf(vector, 2), mapping({ min: vector, max: vector }, ['min', 'max']));
  const term = mapping(numbers('weight', 'time'), ['weight', 'time']);
  const prony = anyOf(
    listOf(anyOf(listOf(number, 2), term)),
    term,
    mapping({ weights: ref('numbers'), times: ref('numbers') }, ['weights', 'times']),
  );
  const part = mapping(
    {
      K: ref('matrix'),
      scale: number,
      prony,
      shift: mapping(numbers('reference', 'C1', 'C2', 'A1', 'A2'), ['reference']),
    },
    ['prony'],
  );
  return {
    number: anyOf({ type: 'number' }, EXPRESSION),
    numbers: listOf(number),
    vector: listOf(number, 3),
    boolean: { type: 'boolean' },
    text: TEXT,
    matrix: anyOf(number, ref('numbers'), listOf(ref('numbers'))),
    nodesets: namesTo(anyOf(ids, mapping({ nodes: ids, box, boundary: ref('boolean') }))),
    viscoelastic: anyOf(listOf(part), part, TEXT),
  };
}

function sectionForms(): Properties {
  const section = (declaration: keys.FileKeys, ...required: string[]): Schema =>
    mapping(declared(declaration), required);
  const signals = (table: 'load' | 'boundary'): Choice[] =>
    SIGNALS.map((signal) => ({ ...signal, number: signal[table]?.number }));
  const method = { ...specSchema(SOLVER_KEYS.method), enum: [...(SOLVER_KEYS.method.words ?? []), 4, 5] };
  return {
    place: anyOf(TEXT, { type: 'integer' }),
    directions: anyOf(DIRECTION, { ...listOf(DIRECTION), minItems: 1, uniqueItems: true }),
    axis: anyOf(ref('vector'), { enum: ['x', 'y', 'z', '-x', '-y', '-z'] }),
    params: anyOf(ref('number'), listOf(ref('params'))),
    parameters: anyOf(namesTo(ref('number')), { type: 'null' }),
    rotation: anyOf(section(keys.ROTATION_KEYS, 'axis', 'angle'), listOf(ref('vector'), 3)),
    bodies: {
      ...namesTo(anyOf(TEXT, mapping({ ...specified(BODY_OPTIONS), ...declared(keys.BODY_KEYS) }, ['file']))),
      minProperties: 1,
    },
    damping: anyOf(section(keys.DAMPING_KEYS), { enum: ['body', 'none', 0] }),
    initial: section(keys.INITIAL_KEYS),
    initialNodes: entriesOf(section(keys.INITIAL_NODE_KEYS, 'at', 'dir')),
    preload: anyOf(ref('boolean'), section(keys.PRELOAD_KEYS)),
    load: oneOf(signals('load'), keys.LOAD_KEYS, ['at', 'dir']),
    loads: entriesOf(ref('load')),
    boundary: oneOf(signals('boundary'), keys.BOUNDARY_KEYS, ['at', 'dir']),
    boundaries: entriesOf(ref('boundary')),
    ties: entriesOf(section(keys.TIE_KEYS, 'master', 'slave')),
    interfaces: entriesOf({
      ...section(keys.INTERFACE_KEYS, 'master', 'slave'),
      ...anyOf({ required: ['normal', 'elements'] }, { required: ['force'] }),
    }),
    elements: section(keys.SLOT_KEYS),
    law: anyOf(oneOf(LAWS, keys.CHOICE_KEYS, []), { enum: ['none', 0] }),
    plugin: anyOf(TEXT, { type: 'object', properties: { plugin: TEXT }, required: ['plugin'] }),
    outputs: entriesOf(section(keys.OUTPUT_KEYS, 'at', 'dir')),
    solver: mapping({ ...specified(SOLVER_KEYS), method }),
  };
}

/** A law or a signal. */
interface Choice {
  readonly name: string;
  readonly description: string;
  readonly number?: number;
  readonly keys: KeySpecs;
}

/** A mapping whose `type` says which further keys it has. A plug-in's are its own, and so are left open. */
function oneOf(choices: readonly Choice[], common: keys.FileKeys, required: readonly string[]): Schema {
  const spellings = ({ name, number }: Choice): (string | number)[] => (number === undefined ? [name] : [name, number]);
  const types = choices.map((choice) => ({ enum: spellings(choice), description: choice.description }));
  const shared = Object.fromEntries(Object.keys(common).map((key) => [key, {}]));
  const rules = choices
    .filter(({ number }) => number !== 0)
    .map((choice) => {
      const needed = Object.keys(choice.keys).filter(
        (key) => choice.keys[key].default === undefined && !choice.keys[key].optional,
      );
      const own = {
        ...mapping({ ...shared, ...specified(choice.keys) }),
        ...anyOf({ required: needed }, { required: ['params'] }),
      };
      return when({ properties: { type: { enum: spellings(choice) } }, required: ['type'] }, own);
    });
  return {
    type: 'object',
    properties: { ...declared(common), type: { description: common.type[1], ...anyOf(...types, PLUGIN_FILE) } },
    required,
    allOf: [anyOf({ required: ['type'] }, { required: ['plugin'] }), ...rules],
  };
}

function declared(declaration: keys.FileKeys): Properties {
  return Object.fromEntries(
    // Draft 7 ignores whatever stands beside a $ref.
    Object.entries(declaration).map(([key, [form, description]]) => [
      key,
      { description, ...(typeof form === 'string' ? { allOf: [ref(form)] } : { enum: form }) },
    ]),
  );
}

function specified(specs: KeySpecs): Properties {
  return Object.fromEntries(Object.entries(specs).map(([key, spec]) => [key, specSchema(spec)]));
}

function specSchema({
  description,
  kind = 'number',
  words,
  integer,
  min,
  max,
  above,
  below,
  default: fallback,
}: KeySpec): Schema {
  const about = { description: description[0].toUpperCase() + description.slice(1), default: fallback };
  if (kind === 'text' && words) return { ...about, enum: words };
  // YAML reads a formula or a column that is only digits as a number.
  if (kind === 'text' || kind === 'file') return { ...about, ...anyOf(TEXT, { type: 'number' }) };
  const bounded = {
    type: integer ? 'integer' : 'number',
    minimum: min,
    maximum: max,
    exclusiveMinimum: above,
    exclusiveMaximum: below,
  };
  const single = [bounded, ...(words ? [{ enum: words }] : []), EXPRESSION];
  return { ...about, ...anyOf(...single, ...(kind === 'numbers' ? [listOf(anyOf(...single))] : [])) };
}
