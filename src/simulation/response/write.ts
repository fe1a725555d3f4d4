import { type VariableToWrite, writeNetcdf } from '../../formats/netcdf/write.js';
import { digest } from '../digest.js';
import type { Checkpoint } from '../state.js';
import { SERIES, TABLE_NAMES, TABLES, valuesOf } from './histories.js';
import { COLUMN_DIMENSIONS, elementMapRow, HISTORY_VARIABLES, RESPONSE_FORMAT, RESPONSE_VERSION } from './layout.js';
import type { Response } from './response.js';

/** The parts of a response that are stored as one JSON text. */
export type Description = Pick<
  Response,
  'parameters' | 'bodies' | 'interfaces' | 'outputs' | 'elements' | 'geometry' | 'fingerprint' | 'loadsEnd'
>;

/** Writes one segment, atomically. The bytes follow from the response alone, so equal runs give equal files. */
export function writeResponse(path: string, response: Response): void {
  const { parameters, bodies, interfaces, outputs, elements, geometry, fingerprint, checkpoint, userData } = response;
  const described: Description = { parameters, bodies, interfaces, outputs, elements, geometry, fingerprint };
  const description = JSON.stringify({ ...described, loadsEnd: response.loadsEnd });
  const lists = checkpointLists(checkpoint);
  writeNetcdf(path, {
    dimensions: {
      time: response.time.length,
      output: outputs.length,
      element: elements.length,
      interface: interfaces.length,
      body: bodies.length,
      out_map_column: 3,
      elem_map_column: 6,
      ...Object.fromEntries(lists.map(({ dimensions, data }) => [dimensions[0], data.length])),
    },
    attributes: {
      file_type: RESPONSE_FORMAT,
      format_version: RESPONSE_VERSION,
      system: response.name,
      segment: response.segment,
      cut_short: Number(response.cutShort),
      motion: 'absolute',
      start_time: [response.startTime],
      output_res: [response.outputRes],
      method: response.method,
      tol: [response.tol],
      rigid_modes: response.rigidModes,
      ...response.counters,
      follows: response.follows,
      system_text: response.systemText,
    },
    variables: [
      ...historyVariables(response),
      ...labelVariables(response),
      ...lists,
      ...(userData === undefined
        ? []
        : [variable('UD', ['ud_length'], userData, "the output function's data, as JSON")]),
      {
        name: 'Description',
        dimensions: ['description_length'],
        data: description,
        attributes: { long_name: 'parameters, labels, geometry and fingerprint, as JSON', digest: digest(description) },
      },
    ],
  });
}

function variable<Data extends VariableToWrite['data']>(
  name: string,
  dimensions: string[],
  data: Data,
  meaning: string,
): VariableToWrite & { data: Data } {
  return { name, dimensions, data, attributes: { long_name: meaning } };
}

function historyVariables(response: Response): VariableToWrite[] {
  const series = SERIES.map((key) => [key, ['time']] as const);
  const tables = TABLE_NAMES.map((key) => [key, ['time', COLUMN_DIMENSIONS[TABLES[key]]]] as const);
  return [...series, ...tables].map(([key, dimensions]) => {
    const [name, meaning] = HISTORY_VARIABLES[key];
    return variable(name, [...dimensions], valuesOf(response, key), meaning);
  });
}

function labelVariables({ outputs, elements, bodies, interfaces }: Response): VariableToWrite[] {
  const outputMap = outputs.flatMap(({ body, node, direction }) => [body, node, direction]);
  const positions = outputs.map(({ position }) => position);
  const elementMap = elements.flatMap(elementMapRow);
  const elementColumns = 'interface, master body, master node, slave body, slave node, direction in the frame';
  const labels = (items: readonly { label: string }[]): string[] => items.map(({ label }) => label);
  return [
    variable('Out_map', ['output', 'out_map_column'], new Float64Array(outputMap), 'body number, node id, direction'),
    variable('Coord', ['output'], new Float64Array(positions), 'nominal position along the direction'),
    variable('Out_label', ['output', 'out_label_length'], labels(outputs), 'name of each output'),
    variable('Elem_map', ['element', 'elem_map_column'], new Float64Array(elementMap), elementColumns),
    variable('Elem_label', ['element', 'elem_label_length'], labels(elements), 'name of each recorded element'),
    variable('Body_name', ['body', 'body_name_length'], bodies, 'name of each body'),
    variable('Interface_label', ['interface', 'interface_label_length'], interfaces, 'name of each interface'),
  ];
}

function checkpointLists(checkpoint: Checkpoint): (VariableToWrite & { data: Float64Array | Int32Array })[] {
  const { time, displacement, velocity, memory, origins = new Float64Array(0), relaxation, work, solver } = checkpoint;
  const lengths = Int32Array.from(memory, (values) => values.length);
  const stored = new Float64Array(checkpoint.preloadEnergy === undefined ? [] : [checkpoint.preloadEnergy]);
  const works = Float64Array.of(work.external, work.damping, ...work.interfaces);
  return [
    variable('endTime', ['end_time'], Float64Array.of(time), 'the time of the end state'),
    variable('endDisp', ['coordinate'], displacement, 'absolute displacement of every coordinate at the end'),
    variable('endVel', ['coordinate'], velocity, 'absolute velocity of every coordinate at the end'),
    variable('endMemoryLength', ['system_element'], lengths, "length of each element's part of endMemory"),
    variable('endMemory', ['memory'], new Float64Array(memory.flat()), "each element's memory in turn"),
    variable('endOrigin', ['origin'], origins, "where each element's law counts from, two numbers each"),
    variable('PreloadEnergy', ['preload'], stored, 'about the energy that the preload left in the elements'),
    variable('endRelaxation', ['relaxation'], relaxation, 'history of each Prony term of the viscoelastic bodies'),
    variable('endWork', ['work'], works, "external work, damping work, and each interface's"),
    {
      name: 'endSolver',
      dimensions: ['solver_state'],
      data: solver?.state ?? new Float64Array(0),
      attributes: { long_name: "the method's own state and its step controller", method: solver?.method },
    },
  ];
}
