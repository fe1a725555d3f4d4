import { blockEntry, type Kernels } from './kernels.js';

/** The kernels as plain loops, for where WebAssembly SIMD cannot be had. */
export function plainKernels(heap: Float64Array): Kernels {
  function dot(a: number, x: number, length: number): number {
    let sum = 0;
    for (let j = 0; j < length; j++) sum += heap[a + j] * heap[x + j];
    return sum;
  }

  function addScaled(y: number, factor: number, x: number, length: number): void {
    for (let j = 0; j < length; j++) heap[y + j] += factor * heap[x + j];
  }

  function reflect(a: number, step: number, weight: number, v1: number, v2: number): void {
    const change = -weight * (heap[a] + v1 * heap[a + step] + v2 * heap[a + 2 * step]);
    heap[a] += change;
    heap[a + step] += v1 * change;
    heap[a + 2 * step] += v2 * change;
  }

  function addRows(a: number, stride: number, rows: number, columns: number, x: number, y: number): void {
    for (let i = 0; i < rows; i++) addScaled(y, heap[x + i], a + i * stride, columns);
  }

  return {
    clear(y, length): void {
      heap.fill(0, y, y + length);
    },
    copy(x, length, y): void {
      heap.copyWithin(y, x, x + length);
    },
    scale(d, x, length, y): void {
      for (let j = 0; j < length; j++) heap[y + j] = heap[d + j] * heap[x + j];
    },
    combine(a, x, b, z, length, y): void {
      for (let j = 0; j < length; j++) heap[y + j] = a * heap[x + j] + b * heap[z + j];
    },
    product(a, stride, rows, columns, x, y): void {
      for (let i = 0; i < rows; i++) heap[y + i] = dot(a + i * stride, x, columns);
    },
    addRows,
    sumRows(a, stride, rows, columns, x, y): void {
      heap.fill(0, y, y + columns);
      addRows(a, stride, rows, columns, x, y);
    },
    addOuter(a, stride, rows, columns, x, y): void {
      for (let i = 0; i < rows; i++) addScaled(a + i * stride, heap[x + i], y, columns);
    },
    rowProducts(a, aRows, b, bRows, columns, c, stride): void {
      for (let i = 0; i < aRows; i++) {
        for (let k = 0; k < bRows; k++) heap[c + i * stride + k] = dot(a + i * columns, b + k * columns, columns);
      }
    },
    rotateRows(a, stride, count, columns, angles): void {
      for (let k = 0; k < count; k++) {
        const row = a - k * stride;
        const cosine = heap[angles + 2 * k];
        const sine = heap[angles + 2 * k + 1];
        for (let j = row; j < row + columns; j++) {
          const upper = heap[j];
          heap[j] = cosine * upper - sine * heap[j + stride];
          heap[j + stride] = sine * upper + cosine * heap[j + stride];
        }
      }
    },
    reflectRows(a, stride, columns, weight, v1, v2): void {
      for (let j = 0; j < columns; j++) reflect(a + j, stride, weight, v1, v2);
    },
    reflectColumns(a, stride, rows, weight, v1, v2): void {
      for (let i = 0; i < rows; i++) reflect(a + i * stride, 1, weight, v1, v2);
    },
    blockForms(forms, blocks, count, x, y): number {
      let sum = 0;
      for (let k = 0; k < count * blocks; k++) {
        const block = k % blocks;
        const a = forms + 3 * (k - block) + block;
        const x1 = heap[x + block];
        const x2 = heap[x + blocks + block];
        heap[y + k] = x1 * (heap[a] * x1 + heap[a + blocks] * x2) + heap[a + 2 * blocks] * x2 * x2;
        sum += heap[y + k];
      }
      return sum;
    },
    blockProducts(table, blocks, terms, outputs, x, y): void {
      heap.fill(0, y, y + 2 * blocks * outputs);
      for (let output = 0; output < outputs; output++) {
        for (let block = 0; block < blocks; block++) {
          const first = y + 2 * blocks * output + block;
          for (let term = 0; term < terms; term++) {
            const entry = table + blockEntry(blocks, terms, output, term, block);
            const x1 = heap[x + 2 * blocks * term + block];
            const x2 = heap[x + 2 * blocks * term + blocks + block];
            heap[first] += heap[entry] * x1 + heap[entry + 2] * x2;
            heap[first + blocks] += heap[entry + 4] * x1 + heap[entry + 6] * x2;
          }
        }
      }
    },
  };
}
