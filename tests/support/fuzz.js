import { InputError } from '../../src/errors.js';
import { seededRandom } from './index.js';

/** FUZZ=50 multiplies every fuzz test's rounds by 50, and prints its counts. */
const effort = Number(process.env.FUZZ ?? 1);

const AWKWARD_BYTES = [0x00, 0x7f, 0x80, 0xff, ...Buffer.from('-9e.,:[{"\n ')];

function damaged(original, random) {
  const pick = (count) => Math.floor(random() * count);
  // Headers hold the sizes and offsets, so half of the damage goes near the start.
  const place = () => pick(random() < 0.5 ? Math.min(original.length, 600) : original.length);
  const kind = pick(5);
  if (kind === 0) return original.subarray(0, place());
  if (kind === 1) {
    const at = place();
    return Buffer.concat([original.subarray(0, at), original.subarray(Math.max(0, at + pick(64) - 32))]);
  }
  const bytes = Buffer.from(original);
  for (let k = pick(4); k >= 0; k--)
    bytes[place()] = kind === 2 ? pick(256) : AWKWARD_BYTES[pick(AWKWARD_BYTES.length)];
  return bytes;
}

/** Gives `read` seeded truncations and mutations of the bytes. It may succeed or refuse; any other error is a fault. */
export async function fuzz(name, original, read, rounds = 100) {
  const counts = { read: 0, refused: 0 };
  for (let seed = 0; seed < rounds * effort; seed++) {
    try {
      await read(damaged(Buffer.from(original), seededRandom(seed)));
      counts.read++;
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(`${name}, seed ${seed}: ${error}`, { cause: error });
      counts.refused++;
    }
  }
  if (effort > 1) console.log(`fuzz ${name}: ${counts.read} read, ${counts.refused} refused`);
  return counts;
}
