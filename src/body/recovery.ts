import { InputError } from '../errors.js';
import type { Dataset } from '../formats/netcdf/dataset.js';
import { withDataset } from '../formats/netcdf/open.js';
import type { Matrix } from '../linalg/matrix.js';
import { counted } from '../wording.js';
import type { Recovery } from './body.js';
import { checkShape } from './check.js';
import { NodeIndex } from './node-table.js';

/** A recovery of the listed nodes, whose rows `read` gives from their places in the list. */
export function indexedRecovery(
  index: NodeIndex,
  source: string,
  read: (places: number[]) => Matrix[] | Promise<Matrix[]>,
): Recovery {
  const placeOf = (node: number): number => {
    const place = index.indexOf(node);
    if (place < 0) throw new InputError(`${source}: there is no OTM row or mode shape for node ${node}.`);
    return place;
  };
  return {
    has: (node) => index.indexOf(node) >= 0,
    nodes: () => Array.from(index.ids),
    async rows(nodes: readonly number[]): Promise<Matrix[]> {
      const rows = nodes.length === 0 ? [] : await read(nodes.map(placeOf));
      for (const [k, block] of rows.entries()) {
        checkShape(block, `the shape or OTM block of node ${nodes[k]}`, 6, block.columns, source);
      }
      return rows;
    },
  };
}

/** Appendix A's OutMap and OTM, for a body of `size` coordinates. Nothing where they are empty. */
export function otmRecovery(
  outMap: ArrayLike<number>,
  otm: Matrix,
  size: number,
  source: string,
): Recovery | undefined {
  if (outMap.length === 0 && otm.data.length === 0) return undefined;
  checkShape(otm, otmName(outMap.length), 6 * outMap.length, size, source);
  return indexedRecovery(new NodeIndex(Float64Array.from(outMap), `${source}: OutMap`), source, (places) =>
    places.map((place) => nodeBlock(otm.data.slice(6 * size * place, 6 * size * (place + 1)))),
  );
}

/** The same for a NetCDF file, whose OTM stays on the disk until a node is wanted. */
export function storedRecovery(dataset: Dataset, size: number, prefix = ''): Recovery | undefined {
  const { path } = dataset;
  const [mapName, name] = [`${prefix}OutMap`, `${prefix}OTM`];
  if (!dataset.has(mapName) && !dataset.has(name)) return undefined;
  const outMap = dataset.numbers(mapName);
  const { shape } = dataset.variable(name);
  if (shape.length !== 2 || shape[0] !== 6 * outMap.length || shape[1] !== size) {
    const sizes = `it is ${shape.join(' by ')}, and must be ${6 * outMap.length} by ${size}`;
    throw new InputError(`${path}: ${otmName(outMap.length)} has the wrong size: ${sizes}.`);
  }
  return indexedRecovery(new NodeIndex(outMap, `${path}: OutMap`), path, (places) =>
    withDataset(path, (again) => places.map((place) => nodeBlock(again.numbers(name, [[6 * place, 6 * place + 6]])))),
  );
}

/** Each node's rows come from `first` where it has them, and otherwise from `second`. */
export function preferring(first: Recovery | undefined, second: Recovery): Recovery {
  if (!first) return second;
  return {
    has: (node) => first.has(node) || second.has(node),
    nodes: () => first.nodes().concat(second.nodes().filter((node) => !first.has(node))),
    async rows(nodes: readonly number[]): Promise<Matrix[]> {
      const firsts = (await first.rows(nodes.filter((node) => first.has(node)))).values();
      const seconds = (await second.rows(nodes.filter((node) => !first.has(node)))).values();
      return nodes.map((node) => (first.has(node) ? firsts : seconds).next().value as Matrix);
    },
  };
}

export function nodeBlock(data: Float64Array): Matrix {
  return { rows: 6, columns: data.length / 6, data };
}

function otmName(nodes: number): string {
  return `OTM, with six rows a node for the ${counted(nodes, 'node')} of OutMap,`;
}
