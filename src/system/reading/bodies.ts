import { resolve } from 'node:path';
import type { Body } from '../../body/body.js';
import { BODY_OPTIONS, type BodyOption, type BodyRequest } from '../../body/request.js';
import type { YamlFields, YamlNode } from '../../formats/yaml.js';
import { LIMITS } from '../../limits.js';
import { type Part, type Reading, warnAt } from './context.js';
import { BODY_KEYS } from './file-keys.js';
import { cached } from './sources.js';

const OPTIONS = Object.keys(BODY_OPTIONS) as BodyOption[];
const KEYS = [...new Set([...(Object.keys(BODY_KEYS) as (keyof typeof BODY_KEYS)[]), ...OPTIONS])];

type BodyFields = YamlFields<(typeof KEYS)[number]>;

/** The bodies in their places, each one's coordinates after the last's (the manual's Eqs. 8 and 9). */
export async function readBodies(node: YamlNode, reading: Reading): Promise<{ bodies: Part[]; size: number }> {
  if (node.kind !== 'map' || node.entries().length === 0) {
    node.expected('a mapping of names to files, such as {beam: ../bodies/beam.nc}');
  }
  const bodies: Part[] = [];
  let size = 0;
  for (const [key, entry] of node.entries()) {
    const name = key.text();
    if (/[/@]/.test(name) || name === '') {
      key.refuse(`"${name}" cannot name a body, since / and @ divide a place. Rename it.`);
    }
    const fields = entry.kind === 'map' ? entry.fields(KEYS) : undefined;
    const body = await (fields
      ? readEntry(name, fields, reading)
      : load(entry, { file: entry.text("a file's path") }, reading));
    const temperature = fields?.get('temperature');
    const relaxations =
      body.viscoelastic || temperature
        ? await (await import('./temperature.js')).readRelaxations(body, temperature, reading)
        : [];
    bodies.push({ name, body, first: size, relaxations });
    size += body.cbmap.length;
    if (size > LIMITS.coordinates) {
      key.refuse(
        `bodies reaches ${size} coordinates here, and the limit is ${LIMITS.coordinates}. Keep fewer modes or boundary nodes.`,
      );
    }
    if (name.toLowerCase() === 'ground') {
      warnAt(reading, key, `"${name}" now means this body. For true ground, write 0.`);
    }
  }
  return { bodies, size };
}

function load(node: YamlNode, request: BodyRequest, { sources, warn }: Reading): Promise<Body> {
  return node.blame(() => sources.body(request, warn));
}

async function readEntry(name: string, fields: BodyFields, reading: Reading): Promise<Body> {
  const parts = fields.get('viscoelastic');
  const hasOwnParts = parts !== undefined && parts.kind !== 'scalar';
  const options = OPTIONS.filter((key) => fields.get(key) && !(key === 'viscoelastic' && hasOwnParts));
  const request = Object.fromEntries(
    (['file', ...options] as const).map((key) => [key, fields.require(key).text()]),
  ) as BodyRequest;
  const loaded = await load(fields.node, request, reading);
  if (!hasOwnParts && !fields.get('offset') && !fields.get('rotate') && !fields.get('nodesets')) return loaded;

  const { readAdjustments } = await import('./adjustments.js');
  const { signature, apply } = await readAdjustments(fields, hasOwnParts ? parts : undefined, reading);
  // Only the latest placing of each body is kept, or a sweep of an offset would fill the memory.
  const prefix = `${resolve(fields.node.source.path)}\n${name}\n`;
  const key = `${prefix}${JSON.stringify(request)}${signature}`;
  for (const other of reading.cache.keys()) if (other !== key && other.startsWith(prefix)) reading.cache.delete(other);
  return fields.node.blame(() => cached(reading.cache, key, () => apply(loaded)));
}
