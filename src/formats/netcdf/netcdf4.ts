import type { Group, Dataset as Hdf5Array } from 'h5wasm';
import type { Hdf5 } from '../hdf5.js';
import { asDoubles } from '../stored-numbers.js';
import { type Attribute, type Attributes, Dataset, type Range, type Variable } from './dataset.js';

interface Hdf5Variable extends Variable {
  readonly array: Hdf5Array;
}

/** HDF5's classes of types. */
const [INTEGER, FLOAT, STRING] = [0, 1, 3];
const ASCII = 0;

/** How NetCDF-4 labels a dimension that has no values, and renames a variable that shares a dimension's name. */
const BARE_DIMENSION = 'This is a netCDF dimension but not a netCDF variable';
const RENAMED = /^_nc4_non_coord_/;

/** The root group of a NetCDF-4 file, in which a dimension is an HDF5 dimension scale. */
export class Netcdf4Dataset extends Dataset {
  readonly path: string;
  readonly container = 'NetCDF-4';
  readonly dimensions = new Map<string, number>();
  readonly attributes: Attributes;
  readonly variables = new Map<string, Hdf5Variable>();
  private readonly file: Hdf5;

  constructor(path: string, file: Hdf5) {
    super();
    this.path = path;
    this.file = file;
    this.attributes = attributesOf(file.root);
    for (const key of file.root.keys()) {
      const array = file.root.get(key);
      if (array instanceof file.library.Dataset) this.add(key, array);
    }
  }

  close(): void {
    this.file.close();
  }

  private add(key: string, array: Hdf5Array): void {
    const shape = array.shape ?? [0];
    const scale = array.get_scale_name();
    const dimensions = shape.map((_, k) =>
      scale !== null && k === 0 ? key : (array.get_attached_scales(k)[0]?.slice(1) ?? `${key}_${k}`),
    );
    // An unlimited dimension is as long as the longest variable along it.
    for (const [k, label] of dimensions.entries()) {
      this.dimensions.set(label, Math.max(shape[k], this.dimensions.get(label) ?? 0));
    }
    if (scale?.startsWith(BARE_DIMENSION) || !isPlain(array.metadata.type) || array.metadata.vlen) return;
    const name = key.replace(RENAMED, '');
    const isText = array.metadata.type === STRING;
    this.variables.set(name, { name, dimensions, shape, isText, attributes: attributesOf(array), array });
  }

  protected readNumbers({ name, array }: Hdf5Variable, ranges: readonly Range[]): Float64Array {
    const counts = ranges.map(([start, end]) => end - start);
    this.file.checkSize(name, counts);
    return this.file.guard(() =>
      ranges.length === 0
        ? Float64Array.of(Number(array.value))
        : asDoubles(array.slice(ranges.map(([start, end]) => [start, end])) as ArrayLike<number>),
    );
  }

  protected readBytes({ name, shape, array }: Hdf5Variable): Uint8Array {
    this.file.checkSize(name, shape);
    return this.file.guard(() => this.file.rawBytes(array));
  }
}

function isPlain(type: number): boolean {
  return type === INTEGER || type === FLOAT || type === STRING;
}

function attributesOf(holder: Group | Hdf5Array): Attributes {
  const entries = Object.entries(holder.attrs)
    .filter(([, { metadata }]) => isPlain(metadata.type))
    .map(([name, { value, metadata }]): [string, Attribute] => {
      const items = [value ?? []].flatMap((item) =>
        typeof item === 'object' ? [...(item as Iterable<unknown>)] : item,
      );
      // NetCDF labels its UTF-8 as ASCII, for which the library gives a character a byte.
      const encoding = metadata.cset === ASCII && !metadata.vlen ? 'latin1' : 'utf8';
      if (metadata.type === STRING) return [name, Buffer.from(items.join(''), encoding).toString()];
      return [name, items.length === 1 ? Number(items[0]) : Float64Array.from(items, Number)];
    });
  return Object.fromEntries(entries);
}
