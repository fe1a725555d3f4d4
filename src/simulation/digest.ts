/**
 * A 64-bit digest, to notice that something has changed between runs. It is no defence against forgery, and spares
 * each run the time that node:crypto takes to load. Response files hold digests, so the recipe must never change.
 */
export function digest(...parts: readonly (string | ArrayLike<number>)[]): string {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (const part of parts) {
    const words = wordsOf(part);
    for (let i = 0; i <= words.length; i++) {
      const word = i < words.length ? words[i] : words.length;
      low = Math.imul(low ^ word, 0x85ebca6b);
      low ^= low >>> 15;
      high = Math.imul(high + low, 0xc2b2ae35);
      high ^= high >>> 13;
    }
  }
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}

function wordsOf(part: string | ArrayLike<number>): Int32Array | Uint8Array {
  if (typeof part === 'string') return Buffer.from(part);
  const numbers = new Float64Array(part.length);
  // Adding zero turns −0 into 0, which some file formats cannot tell apart.
  for (let i = 0; i < part.length; i++) numbers[i] = part[i] + 0;
  return new Int32Array(numbers.buffer);
}
