// An output function's UD as JSON that any program can read, and that comes back exactly. What JSON lacks is written
// as { "$type": …, "value": … }.

const TYPED_ARRAYS = {
  Float64Array,
  Float32Array,
  Int32Array,
  Int16Array,
  Int8Array,
  Uint32Array,
  Uint16Array,
  Uint8Array,
  Uint8ClampedArray,
} as const;

type Tagged = { $type: string; value?: unknown };

/** A part of UD that cannot be saved. */
export class UnsavableError extends Error {}

/** Throws an UnsavableError that names the part at fault. */
export function encodeUserData(data: object): string {
  return JSON.stringify(encode(data, 'UD', new Map()));
}

/** Throws if the text is not what `encodeUserData` writes. */
export function decodeUserData(text: string): unknown {
  return decode(JSON.parse(text), []);
}

/** `seen` numbers the objects in the order met, so that one held in two places is still one object afterwards. */
function encode(value: unknown, path: string, seen: Map<unknown, number>): unknown {
  if (value === undefined) return { $type: 'undefined' };
  if (typeof value === 'bigint') return { $type: 'bigint', value: String(value) };
  if (typeof value === 'number') return encodeNumber(value);
  if (typeof value === 'function' || typeof value === 'symbol') {
    throw new UnsavableError(`${path} is a ${typeof value}`);
  }
  if (typeof value !== 'object' || value === null) return value;
  if (seen.has(value)) return { $type: 'same', value: seen.get(value) };
  seen.set(value, seen.size);

  const each = (items: Iterable<unknown>): unknown[] =>
    Array.from(items, (item, k) =>
      typeof item === 'number' ? encodeNumber(item) : encode(item, `${path}[${k}]`, seen),
    );
  const kind: string = Object.getPrototypeOf(value)?.constructor?.name ?? 'Object';
  if (kind === 'Array') {
    const named = Object.keys(value).at(-1) ?? '0';
    if (!/^\d+$/.test(named)) throw new UnsavableError(`${path}.${named} is a named field of a list`);
    return each(value as unknown[]);
  }
  if (kind === 'Set' || Object.hasOwn(TYPED_ARRAYS, kind)) return { $type: kind, value: each(value as Set<unknown>) };
  if (kind === 'Map') return { $type: kind, value: each([...(value as Map<unknown, unknown>)].flat()) };
  if (kind === 'Date') return { $type: kind, value: encodeNumber((value as Date).getTime()) };
  if (kind !== 'Object') throw new UnsavableError(`${path} is an object of the class ${kind}`);
  const fields = Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, encode(item, `${path}.${key}`, seen)]),
  );
  return Object.hasOwn(fields, '$type') ? { $type: kind, value: fields } : fields;
}

function encodeNumber(value: number): number | Tagged {
  if (Object.is(value, -0)) return { $type: 'number', value: '-0' };
  return Number.isFinite(value) ? value : { $type: 'number', value: String(value) };
}

function decode(json: unknown, seen: unknown[]): unknown {
  if (typeof json !== 'object' || json === null) return json;
  const met = <T>(object: T): T => {
    seen.push(object);
    return object;
  };
  const isTagged = Object.hasOwn(json, '$type');
  const { $type, value } = isTagged
    ? (json as Tagged)
    : { $type: Array.isArray(json) ? 'Array' : 'Object', value: json };
  const items = value as unknown[];
  switch ($type) {
    case 'undefined':
      return undefined;
    case 'number':
      return Number(value);
    case 'bigint':
      return BigInt(value as string);
    case 'same':
      return seen[value as number];
    case 'Date':
      return met(new Date(decode(value, seen) as number));
    case 'Array': {
      const list = met<unknown[]>([]);
      for (const item of items) list.push(decode(item, seen));
      return list;
    }
    case 'Set': {
      const set = met(new Set());
      for (const item of items) set.add(decode(item, seen));
      return set;
    }
    case 'Map': {
      const map = met(new Map());
      for (let k = 0; k < items.length; k += 2) map.set(decode(items[k], seen), decode(items[k + 1], seen));
      return map;
    }
    case 'Object': {
      const object = met({});
      // Defined and not assigned, since a key may be "__proto__".
      for (const [key, item] of Object.entries(value as object)) {
        const field = { value: decode(item, seen), enumerable: true, writable: true, configurable: true };
        Object.defineProperty(object, key, field);
      }
      return object;
    }
    default: {
      if (!Object.hasOwn(TYPED_ARRAYS, $type)) throw new Error(`unknown type "${$type}"`);
      const numbers = items.map((item) => decode(item, seen) as number);
      return met(new TYPED_ARRAYS[$type as keyof typeof TYPED_ARRAYS](numbers));
    }
  }
}
