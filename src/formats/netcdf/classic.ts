import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { BinaryFile } from '../binary-file.js';
import { sizeOf } from '../stored-matrix.js';
import { readClassicHeader, type StoredVariable } from './classic-header.js';
import { type Attributes, type Container, Dataset, type Range } from './dataset.js';
import { decodeNumbers } from './types.js';

/** A classic, 64-bit offset or CDF-5 file. It is our own reader because netcdfjs cannot read part of a variable. */
export class ClassicDataset extends Dataset {
  readonly path: string;
  readonly container: Container;
  readonly dimensions: ReadonlyMap<string, number>;
  readonly attributes: Attributes;
  readonly variables: ReadonlyMap<string, StoredVariable>;
  private readonly file: BinaryFile;

  constructor(file: BinaryFile, container: Container) {
    super();
    const header = readClassicHeader(file);
    this.file = file;
    this.path = file.path;
    this.container = container;
    this.dimensions = header.dimensions;
    this.attributes = header.attributes;
    this.variables = header.variables;
  }

  close(): void {
    this.file.close();
  }

  protected readNumbers(variable: StoredVariable, ranges: readonly Range[]): Float64Array {
    return decodeNumbers(this.readSlab(variable, ranges).buffer, variable.type);
  }

  protected readBytes(variable: StoredVariable): Uint8Array {
    const whole = variable.shape.map((size): Range => [0, size]);
    return this.readSlab(variable, whole);
  }

  private readSlab({ name, type, begin, strides }: StoredVariable, ranges: readonly Range[]): Uint8Array<ArrayBuffer> {
    const counts = ranges.map(([start, end]) => end - start);
    if (sizeOf(counts) > LIMITS.arrayValues) {
      throw new InputError(`${this.path}: ${name} has more values than the limit of ${LIMITS.arrayValues}.`);
    }
    const bytes = new Uint8Array(sizeOf(counts) * type.BYTES_PER_ELEMENT);

    // The trailing dimensions that lie side by side in the file are fetched in one read.
    let outer = counts.length;
    let run = type.BYTES_PER_ELEMENT;
    while (outer > 0 && strides[outer - 1] === run) run *= counts[--outer];

    let filled = 0;
    const fetch = (dimension: number, offset: number): void => {
      if (dimension < outer) {
        for (let i = 0; i < counts[dimension]; i++) fetch(dimension + 1, offset + i * strides[dimension]);
        return;
      }
      this.file.read(offset, bytes.subarray(filled, filled + run));
      filled += run;
    };
    const first = ranges.reduce((offset, [start], k) => offset + start * strides[k], begin);
    fetch(0, first);
    return bytes;
  }
}
