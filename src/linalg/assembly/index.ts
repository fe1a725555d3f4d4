// The module's exports, as ../kernels.ts declares them. They turn indices of doubles into addresses.
import * as simd from './simd';

export function product(a: usize, stride: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  simd.product(a << 3, stride << 3, rows, columns, x << 3, y << 3);
}

export function addRows(a: usize, stride: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  simd.addRows(a << 3, stride << 3, rows, columns, x << 3, y << 3);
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
