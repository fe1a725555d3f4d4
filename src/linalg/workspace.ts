import { readFileSync } from 'node:fs';
import { packageFile } from '../package-file.js';
import { even, type Kernels } from './kernels.js';
import { type Matrix, zeros } from './matrix.js';
import { plainKernels } from './plain-kernels.js';

const PAGE_BYTES = 65536;
const MOST_PAGES = 32767;

/** Memory that the kernels can reach. Its size is fixed, because growing it would detach every view of it. */
export class Workspace {
  readonly heap: Float64Array;
  readonly kernels: Kernels;
  private used = 0;

  /** Room for `capacity` numbers. Pages that are never touched cost nothing. */
  constructor(capacity: number, plain: boolean = Boolean(process.env.ROMSIM_PLAIN)) {
    const pages = Math.ceil((8 * capacity) / PAGE_BYTES) + 1;
    const simd = plain || pages > MOST_PAGES ? undefined : instantiate(pages);
    this.heap = simd?.heap ?? new Float64Array((pages * PAGE_BYTES) / 8);
    this.kernels = simd?.kernels ?? plainKernels(this.heap);
  }

  /** A vector of zeros. */
  vector(length: number): Float64Array {
    const array = new Float64Array(this.heap.buffer, 8 * this.used, length);
    this.used += even(length);
    return array;
  }

  /** A copy of the matrix, with its rows `stride` apart. */
  copy(a: Matrix, stride: number = a.columns): Float64Array {
    const array = this.vector(a.rows * stride);
    if (stride === a.columns) array.set(a.data);
    else for (let i = 0; i < a.rows; i++) array.set(a.data.subarray(i * a.columns, (i + 1) * a.columns), i * stride);
    return array;
  }

  /** Makes all the room free again. */
  clear(): void {
    this.heap.fill(0, 0, this.used);
    this.used = 0;
  }
}

/** Where a workspace's vector starts in its heap. */
export function at(vector: Float64Array): number {
  return vector.byteOffset / 8;
}

/** A matrix of its own, from rows that lie `stride` apart in a workspace. */
export function detach(array: Float64Array, rows: number, columns: number, stride: number = columns): Matrix {
  const result = zeros(rows, columns);
  for (let i = 0; i < rows; i++) result.data.set(array.subarray(i * stride, i * stride + columns), i * columns);
  return result;
}

const KEPT_CAPACITY = 1 << 19;
let kept: Workspace | undefined;

/** An empty workspace that serves until the next call. Small jobs share one; a large one is freed afterwards. */
export function scratchWorkspace(capacity: number): Workspace {
  if (capacity > KEPT_CAPACITY) return new Workspace(capacity);
  kept ??= new Workspace(KEPT_CAPACITY);
  kept.clear();
  return kept;
}

let compiled: WebAssembly.Module | undefined;

function instantiate(pages: number): { heap: Float64Array; kernels: Kernels } | undefined {
  if (typeof WebAssembly === 'undefined') return undefined;
  try {
    compiled ??= new WebAssembly.Module(readFileSync(packageFile('dist/kernels.wasm')));
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
    return {
      heap: new Float64Array(memory.buffer),
      kernels: Object.fromEntries(Object.entries(exports)) as unknown as Kernels,
    };
  } catch (error) {
    // A processor without SIMD, or a limit on virtual memory such as a cluster may set.
    if (error instanceof WebAssembly.CompileError || error instanceof RangeError) return undefined;
    throw error;
  }
}
