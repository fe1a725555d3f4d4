import { invert } from './factor.js';
import { dot, fromRows, largestMagnitude, type Matrix, norm, rowOf, zeros } from './matrix.js';
import { multiply, multiplyTransposed } from './products.js';
import { realSchur } from './schur.js';

/** A real 2 × 2 matrix, by rows. */
export type Block = readonly [number, number, number, number];

/**
 * a basisᵀ = basisᵀ diag(blocks). Each block is a complex pair of eigenvalues or two real ones. Its two rows of the basis
 * are orthonormal, so a pair that has only one eigenvector, as at critical damping, is as well-behaved as any.
 */
export interface BlockDiagonal {
  /** In ascending order of their eigenvalues' size. */
  readonly blocks: readonly Block[];
  readonly basis: Matrix;
  /** The inverse of `basis`: a row for each of the original coordinates. */
  readonly inverse: Matrix;
}

/** Eigenvalues nearer than this part of their size are treated as that far apart, which changes them by no more. */
const NEAREST = 1e-8;
/** Two real eigenvalues share a block if their vectors' cosine is above this. */
const PARALLEL = 0.9;

/** For a matrix of even size. Undefined where its blocks cannot be parted. */
export function blockDiagonalise(a: Matrix): BlockDiagonal | undefined {
  const schur = realSchur(a);
  if (!schur) return undefined;
  const spans = diagonalSpans(schur.triangle);
  const vectors = multiply(invariantVectors(schur.triangle, spans), schur.basis);
  const singles = spans.flatMap(([i, size]) => (size === 1 ? i : []));
  const pairs = [
    ...spans.flatMap(([i, size]) => (size === 2 ? [[i, i + 1]] : [])),
    ...pairUp(singles, vectors, schur.triangle),
  ];
  const unsorted = fromRows(pairs.flatMap(([i, j]) => orthonormalise(rowOf(vectors, i), rowOf(vectors, j))));
  const images = multiplyTransposed(unsorted, a);
  const found = pairs.map((_, b) => {
    const rows = [rowOf(unsorted, 2 * b), rowOf(unsorted, 2 * b + 1)];
    const [first, second] = [rowOf(images, 2 * b), rowOf(images, 2 * b + 1)];
    const block: Block = [dot(rows[0], first), dot(rows[0], second), dot(rows[1], first), dot(rows[1], second)];
    const residual = largestMagnitude(second.map((value, i) => value - block[1] * rows[0][i] - block[3] * rows[1][i]));
    return { rows, block, residual, size: largestEigenvalue(block) };
  });
  const floor = 1e-13 * largestMagnitude(a.data);
  if (!found.every(({ residual, size }) => residual <= 100 * NEAREST * size + floor)) return undefined;
  found.sort((x, y) => x.size - y.size);
  const basis = fromRows(found.flatMap(({ rows }) => rows));
  const inverse = invert(basis);
  return inverse && { blocks: found.map(({ block }) => block), basis, inverse };
}

/** The size of a block's larger eigenvalue. */
export function largestEigenvalue([a, b, c, d]: Block): number {
  const discriminant = 0.25 * (a - d) ** 2 + b * c;
  return discriminant < 0 ? Math.sqrt(a * d - b * c) : 0.5 * Math.abs(a + d) + Math.sqrt(discriminant);
}

type Span = readonly [first: number, size: number];

function diagonalSpans({ rows: n, data }: Matrix): Span[] {
  const spans: Span[] = [];
  for (let i = 0; i < n; i += spans[spans.length - 1][1])
    spans.push([i, i + 1 < n && data[(i + 1) * n + i] !== 0 ? 2 : 1]);
  return spans;
}

/** For each diagonal block of the triangle, rows that span its invariant subspace, by back substitution. */
function invariantVectors(triangle: Matrix, spans: readonly Span[]): Matrix {
  const { rows: n, data: t } = triangle;
  const vectors = zeros(n);
  const floor = Number.EPSILON * largestMagnitude(t);
  const right = new Float64Array(4);
  for (const [s, [j, width]] of spans.entries()) {
    for (let c = j; c < j + width; c++) vectors.data[c * n + c] = 1;
    const own = blockAt(triangle, j, width);
    const nearest = NEAREST * largestEigenvalue(own) + floor;
    for (let above = s - 1; above >= 0; above--) {
      const [i, height] = spans[above];
      right.fill(0);
      for (let r = 0; r < height; r++) {
        for (let c = 0; c < width; c++)
          right[2 * r + c] = -partialDot(t, (i + r) * n, vectors.data, (j + c) * n, i + height, j + width);
      }
      solveSylvester(blockAt(triangle, i, height), own, right, nearest);
      for (let r = 0; r < height; r++) {
        for (let c = 0; c < width; c++) vectors.data[(j + c) * n + i + r] = right[2 * r + c];
      }
    }
  }
  return vectors;
}

function partialDot(a: Float64Array, aAt: number, b: Float64Array, bAt: number, from: number, to: number): number {
  let sum = 0;
  for (let k = from; k < to; k++) sum += a[aAt + k] * b[bAt + k];
  return sum;
}

/** A diagonal block. One of a single entry becomes that entry times the identity. */
function blockAt({ rows: n, data }: Matrix, i: number, size: number): Block {
  const k = i * n + i;
  return size === 1 ? [data[k], 0, 0, data[k]] : [data[k], data[k + 1], data[k + n], data[k + n + 1]];
}

/**
 * Overwrites R with the X of T X − X B = R. By the Cayley-Hamilton theorem, (T² − tr(B) T + det(B)) X = T R − R adj(B).
 * B's eigenvalues are moved by `nearest` if they lie nearer than that to T's.
 */
function solveSylvester(t: Block, b: Block, r: Float64Array, nearest: number): void {
  const middle = 0.5 * (b[0] + b[3]);
  const half = 0.5 * (b[0] - b[3]);
  const spread = half * half + b[1] * b[2];
  for (let moved = 0; ; moved = 2 * nearest) {
    // With both shifted by the middle of B's eigenvalues, the polynomial is T² − spread.
    const t0 = t[0] - middle - moved;
    const t3 = t[3] - middle - moved;
    const p0 = t0 * t0 + t[1] * t[2] - spread;
    const p3 = t3 * t3 + t[1] * t[2] - spread;
    const p1 = t[1] * (t0 + t3);
    const p2 = t[2] * (t0 + t3);
    const determinant = p0 * p3 - p1 * p2;
    if (moved === 0 && Math.abs(determinant) < (nearest * (nearest + Math.sqrt(Math.abs(spread)))) ** 2) continue;
    const y0 = t0 * r[0] + t[1] * r[2] + r[0] * half + r[1] * b[2];
    const y1 = t0 * r[1] + t[1] * r[3] + r[0] * b[1] - r[1] * half;
    const y2 = t[2] * r[0] + t3 * r[2] + r[2] * half + r[3] * b[2];
    const y3 = t[2] * r[1] + t3 * r[3] + r[2] * b[1] - r[3] * half;
    r[0] = (p3 * y0 - p1 * y2) / determinant;
    r[1] = (p3 * y1 - p1 * y3) / determinant;
    r[2] = (p0 * y2 - p2 * y0) / determinant;
    r[3] = (p0 * y3 - p2 * y1) / determinant;
    return;
  }
}

/** Pairs the real eigenvalues: first those whose vectors are nearly parallel, and then the rest with their neighbours. */
function pairUp(singles: readonly number[], vectors: Matrix, { rows: n, data }: Matrix): number[][] {
  const left = [...singles].sort((i, j) => data[i * n + i] - data[j * n + j]);
  const lengths = Array.from({ length: n }, (_, i) => norm(rowOf(vectors, i)));
  const candidates = left.flatMap((i, k) =>
    left
      .slice(k + 1)
      .map((j) => ({ i, j, cosine: Math.abs(dot(rowOf(vectors, i), rowOf(vectors, j))) / (lengths[i] * lengths[j]) })),
  );
  const pairs: number[][] = [];
  for (const { i, j } of candidates.filter(({ cosine }) => cosine > PARALLEL).sort((x, y) => y.cosine - x.cosine)) {
    if (left.includes(i) && left.includes(j)) pairs.push([i, j].flatMap((k) => left.splice(left.indexOf(k), 1)));
  }
  while (left.length > 0) pairs.push(left.splice(0, 2));
  return pairs;
}

function orthonormalise(first: Float64Array, second: Float64Array): Float64Array[] {
  const unit = (x: Float64Array): Float64Array => {
    const length = norm(x);
    for (let i = 0; i < x.length; i++) x[i] /= length;
    return x;
  };
  const [u, w] = [unit(first.slice()), second.slice()];
  for (let pass = 0; pass < 2; pass++) {
    const along = dot(u, w);
    for (let i = 0; i < w.length; i++) w[i] -= along * u[i];
  }
  return [u, unit(w)];
}
