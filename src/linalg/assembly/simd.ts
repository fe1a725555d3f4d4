// The dense kernels in AssemblyScript, two doubles at a time. ../kernels.ts says what each does, and
// ../plain-kernels.ts does the same in plain loops. Addresses and strides are in bytes.

function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function multiplyAdd(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** The last element of a row of odd length, beside a zero. */
function loadLast(address: usize): v128 {
  return v128.load64_zero(address);
}

function dot(a: usize, x: usize, bytes: usize): f64 {
  let sum = f64x2.splat(0);
  let j: usize = 0;
  for (; j + 16 <= bytes; j += 16) sum = multiplyAdd(sum, v128.load(a + j), v128.load(x + j));
  if (j < bytes) sum = multiplyAdd(sum, loadLast(a + j), loadLast(x + j));
  return sumOfLanes(sum);
}

function addScaled(y: usize, factor: f64, x: usize, bytes: usize): void {
  const factors = f64x2.splat(factor);
  let j: usize = 0;
  for (; j + 16 <= bytes; j += 16) v128.store(y + j, multiplyAdd(v128.load(y + j), factors, v128.load(x + j)));
  if (j < bytes) store<f64>(y + j, load<f64>(y + j) + factor * load<f64>(x + j));
}

export function copy(x: usize, length: i32, y: usize): void {
  const bytes = (length as usize) << 3;
  let j: usize = 0;
  for (; j + 16 <= bytes; j += 16) v128.store(y + j, v128.load(x + j));
  if (j < bytes) store<f64>(y + j, load<f64>(x + j));
}

export function clear(y: usize, length: i32): void {
  const bytes = (length as usize) << 3;
  let j: usize = 0;
  for (; j + 16 <= bytes; j += 16) v128.store(y + j, f64x2.splat(0));
  if (j < bytes) store<f64>(y + j, 0);
}

export function scale(d: usize, x: usize, length: i32, y: usize): void {
  const bytes = (length as usize) << 3;
  let j: usize = 0;
  for (; j + 16 <= bytes; j += 16) v128.store(y + j, f64x2.mul(v128.load(d + j), v128.load(x + j)));
  if (j < bytes) store<f64>(y + j, load<f64>(d + j) * load<f64>(x + j));
}

export function combine(a: f64, x: usize, b: f64, z: usize, length: i32, y: usize): void {
  const bytes = (length as usize) << 3;
  const ofX = f64x2.splat(a);
  const ofZ = f64x2.splat(b);
  let j: usize = 0;
  for (; j + 16 <= bytes; j += 16)
    v128.store(y + j, multiplyAdd(f64x2.mul(ofX, v128.load(x + j)), ofZ, v128.load(z + j)));
  if (j < bytes) store<f64>(y + j, a * load<f64>(x + j) + b * load<f64>(z + j));
}

export function product(a: usize, stride: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  const bytes = (columns as usize) << 3;
  // Four rows at a time share each load of x.
  for (; rows >= 4; rows -= 4, a += 4 * stride, y += 32) {
    const a1 = a + stride;
    const a2 = a1 + stride;
    const a3 = a2 + stride;
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let j: usize = 0;
    for (; j + 32 <= bytes; j += 32) {
      const first = v128.load(x + j);
      const second = v128.load(x + j, 16);
      s0 = f64x2.add(s0, multiplyAdd(f64x2.mul(v128.load(a + j), first), v128.load(a + j, 16), second));
      s1 = f64x2.add(s1, multiplyAdd(f64x2.mul(v128.load(a1 + j), first), v128.load(a1 + j, 16), second));
      s2 = f64x2.add(s2, multiplyAdd(f64x2.mul(v128.load(a2 + j), first), v128.load(a2 + j, 16), second));
      s3 = f64x2.add(s3, multiplyAdd(f64x2.mul(v128.load(a3 + j), first), v128.load(a3 + j, 16), second));
    }
    for (; j < bytes; j += 8) {
      const last = loadLast(x + j);
      s0 = multiplyAdd(s0, loadLast(a + j), last);
      s1 = multiplyAdd(s1, loadLast(a1 + j), last);
      s2 = multiplyAdd(s2, loadLast(a2 + j), last);
      s3 = multiplyAdd(s3, loadLast(a3 + j), last);
    }
    store<f64>(y, sumOfLanes(s0));
    store<f64>(y, sumOfLanes(s1), 8);
    store<f64>(y, sumOfLanes(s2), 16);
    store<f64>(y, sumOfLanes(s3), 24);
  }
  for (; rows > 0; rows--, a += stride, y += 8) store<f64>(y, dot(a, x, bytes));
}

export function addRows(a: usize, stride: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  const bytes = (columns as usize) << 3;
  // Four rows at a time share each load and store of y.
  for (; rows >= 4; rows -= 4, a += 4 * stride, x += 32) {
    const a1 = a + stride;
    const a2 = a1 + stride;
    const a3 = a2 + stride;
    const x0 = v128.load64_splat(x);
    const x1 = v128.load64_splat(x, 8);
    const x2 = v128.load64_splat(x, 16);
    const x3 = v128.load64_splat(x, 24);
    let j: usize = 0;
    for (; j + 16 <= bytes; j += 16) {
      const low = multiplyAdd(f64x2.mul(x0, v128.load(a + j)), x1, v128.load(a1 + j));
      const high = multiplyAdd(f64x2.mul(x2, v128.load(a2 + j)), x3, v128.load(a3 + j));
      v128.store(y + j, f64x2.add(v128.load(y + j), f64x2.add(low, high)));
    }
    if (j < bytes) {
      const low = multiplyAdd(f64x2.mul(x0, loadLast(a + j)), x1, loadLast(a1 + j));
      const high = multiplyAdd(f64x2.mul(x2, loadLast(a2 + j)), x3, loadLast(a3 + j));
      store<f64>(y + j, load<f64>(y + j) + f64x2.extract_lane(f64x2.add(low, high), 0));
    }
  }
  for (; rows > 0; rows--, a += stride, x += 8) addScaled(y, load<f64>(x), a, bytes);
}

export function addOuter(a: usize, stride: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  for (; rows > 0; rows--, a += stride, x += 8) {
    const factor = load<f64>(x);
    if (factor !== 0) addScaled(a, factor, y, (columns as usize) << 3);
  }
}

/** Three rows of a against two of b: six sums from five loads. */
function productTile(a: usize, b: usize, bytes: usize, c: usize, stride: usize): void {
  const a1 = a + bytes;
  const a2 = a1 + bytes;
  const b1 = b + bytes;
  let s00 = f64x2.splat(0);
  let s01 = s00;
  let s10 = s00;
  let s11 = s00;
  let s20 = s00;
  let s21 = s00;
  for (let j: usize = 0; j < bytes; j += 16) {
    const left = v128.load(b + j);
    const right = v128.load(b1 + j);
    let row = v128.load(a + j);
    s00 = multiplyAdd(s00, row, left);
    s01 = multiplyAdd(s01, row, right);
    row = v128.load(a1 + j);
    s10 = multiplyAdd(s10, row, left);
    s11 = multiplyAdd(s11, row, right);
    row = v128.load(a2 + j);
    s20 = multiplyAdd(s20, row, left);
    s21 = multiplyAdd(s21, row, right);
  }
  store<f64>(c, sumOfLanes(s00));
  store<f64>(c, sumOfLanes(s01), 8);
  store<f64>(c + stride, sumOfLanes(s10));
  store<f64>(c + stride, sumOfLanes(s11), 8);
  store<f64>(c + 2 * stride, sumOfLanes(s20));
  store<f64>(c + 2 * stride, sumOfLanes(s21), 8);
}

export function rowProducts(a: usize, aRows: i32, b: usize, bRows: i32, columns: i32, c: usize, stride: usize): void {
  const bytes = (columns as usize) << 3;
  for (; aRows >= 3; aRows -= 3, a += 3 * bytes, c += 3 * stride) {
    let k: usize = 0;
    for (; k + 2 <= (bRows as usize); k += 2) productTile(a, b + k * bytes, bytes, c + 8 * k, stride);
    if (k < (bRows as usize)) {
      for (let i: usize = 0; i < 3; i++) store<f64>(c + i * stride + 8 * k, dot(a + i * bytes, b + k * bytes, bytes));
    }
  }
  for (; aRows > 0; aRows--, a += bytes, c += stride) product(b, bytes, bRows, columns, a, c);
}

export function rotateRows(a: usize, stride: usize, count: i32, columns: i32, angles: usize): void {
  const bytes = (columns as usize) << 3;
  for (; count > 0; count--, a -= stride, angles += 16) {
    const cosine = v128.load64_splat(angles);
    const sine = v128.load64_splat(angles, 8);
    const next = a + stride;
    for (let j: usize = 0; j < bytes; j += 16) {
      const upper = v128.load(a + j);
      const lower = v128.load(next + j);
      v128.store(next + j, multiplyAdd(f64x2.mul(sine, upper), cosine, lower));
      v128.store(a + j, f64x2.sub(f64x2.mul(cosine, upper), f64x2.mul(sine, lower)));
    }
  }
}

export function reflectRows(a: usize, stride: usize, columns: i32, weight: f64, v1: f64, v2: f64): void {
  const bytes = (columns as usize) << 3;
  const a1 = a + stride;
  const a2 = a1 + stride;
  const scale = f64x2.splat(-weight);
  const second = f64x2.splat(v1);
  const third = f64x2.splat(v2);
  let j: usize = 0;
  for (; j + 16 <= bytes; j += 16) {
    const x = v128.load(a + j);
    const y = v128.load(a1 + j);
    const z = v128.load(a2 + j);
    const change = f64x2.mul(scale, multiplyAdd(multiplyAdd(x, second, y), third, z));
    v128.store(a + j, f64x2.add(x, change));
    v128.store(a1 + j, multiplyAdd(y, second, change));
    v128.store(a2 + j, multiplyAdd(z, third, change));
  }
  if (j < bytes) reflectTriple(a + j, stride, weight, v1, v2);
}

function reflectTriple(a: usize, step: usize, weight: f64, v1: f64, v2: f64): void {
  const x = load<f64>(a);
  const y = load<f64>(a + step);
  const z = load<f64>(a + 2 * step);
  const change = -weight * (x + v1 * y + v2 * z);
  store<f64>(a, x + change);
  store<f64>(a + step, y + v1 * change);
  store<f64>(a + 2 * step, z + v2 * change);
}

export function reflectColumns(a: usize, stride: usize, rows: i32, weight: f64, v1: f64, v2: f64): void {
  for (; rows > 0; rows--, a += stride) inline.always(reflectTriple(a, 8, weight, v1, v2));
}

export function blockProducts(table: usize, blocks: i32, terms: i32, outputs: i32, x: usize, y: usize): void {
  const half = (blocks as usize) << 3;
  for (; outputs > 0; outputs--, y += 2 * half) {
    for (let j: usize = 0; j < half; j += 16) {
      let first = f64x2.splat(0);
      let second = first;
      for (let term = 0, at = x + j; term < terms; term++, at += 2 * half, table += 64) {
        const x1 = v128.load(at);
        const x2 = v128.load(at + half);
        first = f64x2.add(first, multiplyAdd(f64x2.mul(v128.load(table), x1), v128.load(table, 16), x2));
        second = f64x2.add(second, multiplyAdd(f64x2.mul(v128.load(table, 32), x1), v128.load(table, 48), x2));
      }
      v128.store(y + j, first);
      v128.store(y + half + j, second);
    }
  }
}

export function blockForms(forms: usize, blocks: i32, count: i32, x: usize, y: usize): f64 {
  const half = (blocks as usize) << 3;
  let sum = f64x2.splat(0);
  for (; count > 0; count--, forms += 3 * half, y += half) {
    for (let j: usize = 0; j < half; j += 16) {
      const x1 = v128.load(x + j);
      const x2 = v128.load(x + half + j);
      const withFirst = multiplyAdd(f64x2.mul(v128.load(forms + j), x1), v128.load(forms + half + j), x2);
      const value = multiplyAdd(f64x2.mul(x1, withFirst), f64x2.mul(v128.load(forms + 2 * half + j), x2), x2);
      v128.store(y + j, value);
      sum = f64x2.add(sum, value);
    }
  }
  return sumOfLanes(sum);
}
