import { decodeUserData } from '../../elements/plugins/user-data.js';
import { InputError } from '../../errors.js';
import { writeCsv } from '../../formats/csv/write.js';
import { matFromData } from '../../formats/mat/from-data.js';
import { matCells, matColumn, matFromRows, matMatrix, type Writable, writeMat } from '../../formats/mat/write.js';
import { columnName, SERIES, type SeriesName, TABLE_NAMES, TABLES, type TableName, valuesOf } from './histories.js';
import { elementMapRow, HISTORY_VARIABLES } from './layout.js';
import type { Response } from './response.js';

/** Time first, and the energy ledger last. */
const HISTORIES: readonly (SeriesName | TableName)[] = [
  'time',
  ...TABLE_NAMES.slice(0, -1),
  ...SERIES.slice(1),
  'workByInterface',
];

/** A row for each time, and a column for each history. Returns the headings. */
export function exportCsv(path: string, response: Response): string[] {
  const groups = HISTORIES.map((name) => ({ headings: headingsOf(response, name), values: valuesOf(response, name) }));
  const header = groups.flatMap(({ headings }) => headings);
  function* rows(): Generator<Float64Array> {
    const row = new Float64Array(header.length);
    for (let i = 0; i < response.time.length; i++) {
      let at = 0;
      for (const { headings, values } of groups) {
        for (let k = 0; k < headings.length; k++) row[at++] = values[i * headings.length + k];
      }
      yield row;
    }
  }
  writeCsv(path, header, rows());
  return header;
}

function headingsOf({ outputs, elements, interfaces }: Response, history: SeriesName | TableName): string[] {
  const [name] = HISTORY_VARIABLES[history];
  if (!(history in TABLES)) return [name];
  const columns = TABLES[history as TableName];
  if (columns === 'interfaces') return interfaces.map((_, k) => `${name}:${k + 1}`);
  if (columns === 'elements') return elements.map((element) => [name, ...elementMapRow(element)].join(':'));
  // Modal coordinates all have node 0 and direction 0, so they are told apart by their numbers.
  const modes: number[] = [];
  return outputs.map((output) => {
    if (output.node !== 0) return columnName(name, output);
    modes[output.body] = (modes[output.body] ?? 0) + 1;
    return `${name}:${output.body}:mode:${modes[output.body]}`;
  });
}

/** The variables of the manual's Table 9, then romsim's own. Each history has a column for each time. Returns their names. */
export function exportMat(path: string, response: Response): string[] {
  const { time, outputs, elements, checkpoint } = response;
  const variables = new Map<string, Writable>();
  for (const history of HISTORIES) {
    // Stored by rows with a row for each time, it is already stored by columns with a column for each.
    const values = valuesOf(response, history);
    variables.set(HISTORY_VARIABLES[history][0], matMatrix(values.length / time.length, time.length, values));
  }
  const elementMap = elements.map(elementMapRow);
  const others = {
    Out_map: matFromRows(
      outputs.map(({ body, node, direction }) => [body, node, direction]),
      3,
    ),
    Coord: matColumn(outputs.map(({ position }) => position)),
    UD: matFromData(userDataOf(response)),
    endDisp: matColumn(checkpoint.displacement),
    endVel: matColumn(checkpoint.velocity),
    Out_label: matCells(outputs.map(({ label }) => label)),
    Elem_map: matFromRows(elementMap, elementMap[0]?.length ?? 0),
    Elem_label: matCells(elements.map(({ label }) => label)),
    Body_name: matCells(response.bodies),
    Interface_label: matCells(response.interfaces),
  };
  for (const [name, value] of Object.entries(others)) variables.set(name, value);
  writeMat(path, variables);
  return [...variables.keys()];
}

function userDataOf({ userData, name }: Response): unknown {
  try {
    return userData === undefined ? {} : decodeUserData(userData);
  } catch {
    throw new InputError(`The UD in the last response of ${name} is damaged. Export it as CSV, or repeat the run.`);
  }
}
