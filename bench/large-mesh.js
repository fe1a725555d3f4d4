// Imports a superelement with a generated mode-shape file, and prints the time and the peak memory.
// Usage, after a build: node bench/large-mesh.js [gigabytes]. The files are deleted afterwards.

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { cases, fromSource, timed, workFolder } from './measure.js';

const MODEL = join(cases, 'bodies/cantilever.ncf');
const SMALL_MESH = join(cases, 'bodies/cantilever-out.exo');
const SCATTERED_NODES = 50_000;

/**
 * The small mesh repeated under new, unsorted ids, with a nodeset scattered through the whole file.
 * A body of few coordinates is the hard case, since the most nodes then fit in a file of a given size.
 */
function enlarged(small, bytes) {
  const [steps, own] = small.variable('vals_nod_var1').shape;
  const count = Math.ceil(bytes / (3 * steps * 8));
  const repeated = (values) => new Float64Array(count).map((_, k) => values[k % own]);
  const ids = small.numbers('node_num_map');
  const shapes = (name) =>
    function* () {
      for (let step = 0; step < steps; step++) yield repeated(small.numbers(name, [[step, step + 1]]));
    };
  const scattered = new Int32Array(SCATTERED_NODES).map((_, k) => 1 + Math.floor((k * count) / SCATTERED_NODES));
  const variable = (name, dimensions, data) => ({ name, dimensions, data });
  return {
    dimensions: {
      time_step: steps,
      num_dim: 3,
      num_nodes: count,
      num_node_sets: 1,
      num_nod_ns1: scattered.length,
      num_nod_var: 3,
    },
    variables: [
      variable(
        'node_num_map',
        ['num_nodes'],
        new Int32Array(count).map((_, k) => ids[k] ?? 1e6 + ((k * 1000003) % 2 ** 30)),
      ),
      ...['coordx', 'coordy', 'coordz'].map((name) => variable(name, ['num_nodes'], repeated(small.numbers(name)))),
      variable('ns_prop1', ['num_node_sets'], Int32Array.of(1)),
      variable('node_ns1', ['num_nod_ns1'], scattered),
      variable('name_nod_var', ['num_nod_var', 'len_name'], small.strings('name_nod_var')),
      ...[1, 2, 3].map((k) => variable(`vals_nod_var${k}`, ['time_step', 'num_nodes'], shapes(`vals_nod_var${k}`))),
    ],
  };
}

const { withDataset } = fromSource("export * from './formats/netcdf/open.ts';");
const { writeNetcdf } = fromSource("export * from './formats/netcdf/write.ts';");
const folder = workFolder();
const [mesh, output] = [join(folder, 'large.exo'), join(folder, 'body.nc')];
await withDataset(SMALL_MESH, (small) => writeNetcdf(mesh, enlarged(small, Number(process.argv[2] ?? 2) * 1e9)));
const { seconds, megabytes } = timed(['import', MODEL, '--mesh', mesh, '-o', output], { usage: true });
const sizeOf = (path) => Math.round(statSync(path).size / 1e6);
console.log(
  `${sizeOf(mesh)} MB became ${sizeOf(output)} MB in ${seconds.toFixed(1)} s. Peak memory: ${Math.round(megabytes)} MB`,
);
