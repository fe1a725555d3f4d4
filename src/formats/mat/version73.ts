import type { Dataset, Group } from 'h5wasm';
import { InputError } from '../../errors.js';
import { type Hdf5, openHdf5 } from '../hdf5.js';
import { type FullArray, sizeOf } from '../stored-matrix.js';
import { Allowance, type MatValue, type MatVariables, sparseOf, textOf } from './value.js';

type Values = Pick<FullArray, 'real' | 'imag'>;
type Reference = Parameters<Group['dereference']>[0];

const NUMERIC_CLASS = /^(double|single|logical|u?int\d+|canonical empty)$/;

/** What `save -v7.3` writes: HDF5, with each array's dimensions reversed and its class in an attribute. */
export async function readVersion73(path: string): Promise<MatVariables> {
  const file = await openHdf5(path);
  try {
    return file.guard(() => new Version73(file, path).fields(file.root, 0));
  } finally {
    file.close();
  }
}

class Version73 {
  private readonly allowance: Allowance;

  constructor(
    private readonly file: Hdf5,
    private readonly path: string,
  ) {
    this.allowance = new Allowance(path);
  }

  fields(group: Group, depth: number): MatVariables {
    // #refs# holds the contents of cells, and #subsystem# those of objects.
    const names = group.keys().filter((name) => !name.startsWith('#'));
    return new Map(names.map((name) => [name, this.value(group.get(name), depth + 1)]));
  }

  private damaged(): InputError {
    return new InputError(`${this.path}: this MAT file is damaged. Copy or save it again.`);
  }

  private value(entity: unknown, depth: number): MatValue {
    this.allowance.takeArray(depth);
    const { Dataset, Group } = this.file.library;
    if (entity instanceof Dataset) return this.array(entity, depth);
    if (!(entity instanceof Group)) return { kind: 'object' };
    if ('MATLAB_sparse' in entity.attrs) return this.sparse(entity);
    return classOf(entity) === 'struct' ? this.struct(entity, depth) : { kind: 'object' };
  }

  private array(dataset: Dataset, depth: number): MatValue {
    const kind = classOf(dataset);
    // An empty array holds its dimensions in place of its values.
    const isEmpty = 'MATLAB_empty' in dataset.attrs;
    const shape = isEmpty ? [...this.values(dataset).real] : shapeOf(dataset);
    if (isEmpty && sizeOf(shape) !== 0) throw this.damaged();
    if (kind === 'cell') return { kind, shape, items: isEmpty ? [] : this.referenced(dataset, depth) };
    if (kind === 'struct') return { kind, shape, items: [] };
    if (kind !== 'char' && !NUMERIC_CLASS.test(kind)) return { kind: 'object' };
    const values = isEmpty ? { real: new Float64Array() } : this.values(dataset);
    return kind === 'char' ? textOf(values.real, shape[0]) : { kind: 'full', shape, ...values };
  }

  private sparse(group: Group): MatValue {
    const part = (name: string): Values => {
      const dataset = group.get(name);
      return dataset instanceof this.file.library.Dataset ? this.values(dataset) : { real: new Float64Array() };
    };
    const sparse = sparseOf(Number(group.attrs.MATLAB_sparse.value), part('jc').real, part('ir').real, part('data'));
    if (!sparse) throw this.damaged();
    return sparse;
  }

  /** In an array of structs, each field is an array of references, with no class of its own. */
  private struct(group: Group, depth: number): MatValue {
    const names = group.keys();
    const first = names.length > 0 ? group.get(names[0]) : undefined;
    if (!(first instanceof this.file.library.Dataset) || classOf(first) !== '') {
      return { kind: 'struct', shape: [1, 1], items: [this.fields(group, depth)] };
    }
    const columns = names.map((name) => this.referenced(group.get(name) as Dataset, depth));
    if (columns.some((column) => column.length !== columns[0].length)) throw this.damaged();
    const items = columns[0].map((_, k) => new Map(names.map((name, field) => [name, columns[field][k]])));
    return { kind: 'struct', shape: shapeOf(first), items };
  }

  private referenced(dataset: Dataset, depth: number): MatValue[] {
    this.allowance.takeValues(sizeOf(shapeOf(dataset)));
    const references = [dataset.value].flat() as Reference[];
    return references.map((reference) => this.value(this.file.root.dereference(reference), depth + 1));
  }

  private values(dataset: Dataset): Values {
    this.allowance.takeValues(sizeOf(shapeOf(dataset)));
    const stored = dataset.value;
    if (stored instanceof Float64Array) return { real: stored };
    if (!dataset.metadata.compound_type) {
      return { real: Float64Array.from((ArrayBuffer.isView(stored) ? stored : [stored]) as ArrayLike<number>, Number) };
    }
    const pairs = stored as unknown as [number, number][];
    return {
      real: Float64Array.from(pairs, (pair) => Number(pair[0])),
      imag: Float64Array.from(pairs, (pair) => Number(pair[1])),
    };
  }
}

function classOf(entity: Dataset | Group): string {
  return String(entity.attrs.MATLAB_class?.value ?? '');
}

function shapeOf(dataset: Dataset): number[] {
  const shape = (dataset.shape ?? []).toReversed();
  while (shape.length < 2) shape.push(1);
  return shape;
}
