// The module's exports, as ../kernels.ts declares them. They turn indices of doubles into addresses.
import * as simd from './simd';

export function clear(y: usize, length: i32): void {
  simd.clear(y << 3, length);
}

export function copy(x: usize, length: i32, y: usize): void {
  simd.copy(x << 3, length, y << 3);
}

export function scale(d: usize, x: usize, length: i32, y: usize): void {
  simd.scale(d << 3, x << 3, length, y << 3);
}

export function combine(a: f64, x: usize, b: f64, z: usize, length: i32, y: usize): void {
  simd.combine(a, x << 3, b, z << 3, length, y << 3);
}

export function product(a: usize, stride: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  simd.product(a << 3, stride << 3, rows, columns, x << 3, y << 3);
}

export function addRows(a: usize, stride: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  simd.addRows(a << 3, stride << 3, rows, columns, x << 3, y << 3);
}

export function sumRows(a: usize, stride: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  clear(y, columns);
  addRows(a, stride, rows, columns, x, y);
}

export function addOuter(a: usize, stride: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  simd.addOuter(a << 3, stride << 3, rows, columns, x << 3, y << 3);
}

export function rowProducts(a: usize, aRows: i32, b: usize, bRows: i32, columns: i32, c: usize, stride: usize): void {
  simd.rowProducts(a << 3, aRows, b << 3, bRows, columns, c << 3, stride << 3);
}

export function rotateRows(a: usize, stride: usize, count: i32, columns: i32, angles: usize): void {
  simd.rotateRows(a << 3, stride << 3, count, columns, angles << 3);
}

export function reflectRows(a: usize, stride: usize, columns: i32, weight: f64, v1: f64, v2: f64): void {
  simd.reflectRows(a << 3, stride << 3, columns, weight, v1, v2);
}

export function reflectColumns(a: usize, stride: usize, rows: i32, weight: f64, v1: f64, v2: f64): void {
  simd.reflectColumns(a << 3, stride << 3, rows, weight, v1, v2);
}

export function blockProducts(table: usize, blocks: i32, terms: i32, outputs: i32, x: usize, y: usize): void {
  simd.blockProducts(table << 3, blocks, terms, outputs, x << 3, y << 3);
}

export function blockForms(forms: usize, blocks: i32, count: i32, x: usize, y: usize): f64 {
  return simd.blockForms(forms << 3, blocks, count, x << 3, y << 3);
}
