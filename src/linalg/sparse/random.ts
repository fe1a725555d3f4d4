/** Uniform numbers in [0, 1) from a fixed seed, so that a reduction repeats to the bit (Marsaglia's xorshift). */
export function repeatableRandom(): () => number {
  let state = 0x2545f491;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}
