/**
 * A 64-bit digest, to notice that something has changed between runs. It is no defence against forgery, and spares
 * each run the time that node:crypto takes to load. Response files hold digests, so the recipe must never change.
 */
export function digest(...parts: readonly (string | ArrayLike<number>)[]): string {
  const halves = Int32Array.of(0x9e3779b9, 0x811c9dc5);
  for (const part of parts) {
    const words = wordsOf(part);
    stir(halves, words);
    stir(halves, Int32Array.of(words.length));
  }
  return Array.from(halves, (half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}

function stir(halves: Int32Array, words: Int32Array): void {
  for (let i = 0; i < words.length; i++) {
    const low = Math.imul(halves[1] ^ words[i], 0x85ebca6b);
    halves[1] = low ^ (low >>> 15);
    const high = Math.imul(halves[0] + halves[1], 0xc2b2ae35);
    halves[0] = high ^ (high >>> 13);
  }
}

function wordsOf(part: string | ArrayLike<number>): Int32Array {
  if (typeof part === 'string') return new Int32Array(Buffer.from(part));
  const numbers = new Float64Array(part);
  // Some file formats cannot tell −0 from 0.
  for (let i = numbers.indexOf(0); i >= 0; i = numbers.indexOf(0, i + 1)) numbers[i] = 0;
  return new Int32Array(numbers.buffer);
}
