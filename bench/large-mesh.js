// Imports a superelement with a generated mode-shape file, and prints the time and the peak memory.
// Usage, after a build: node bench/large-mesh.js [gigabytes]. The files are deleted afterwards.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const MODEL = 'tests/fixtures/cases/bodies/cantilever.ncf';
const SMALL_MESH = 'tests/fixtures/cases/bodies/cantilever-out.exo';
const SCATTERED_NODES = 50_000;

async function netcdfFunctions(folder) {
  const outfile = join(folder, 'netcdf.mjs');
  const contents = "export * from './open.ts'; export * from './write.ts';";
  const stdin = { contents, resolveDir: 'src/formats/netcdf' };
  await build({ stdin, outfile, bundle: true, format: 'esm', platform: 'node', packages: 'external' });
  return import(pathToFileURL(outfile));
}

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

const folder = mkdtempSync(join(tmpdir(), 'romsim-bench-'));
try {
  const { withDataset, writeNetcdf } = await netcdfFunctions(folder);
  const [mesh, output] = [join(folder, 'large.exo'), join(folder, 'body.nc')];
  await withDataset(SMALL_MESH, (small) => writeNetcdf(mesh, enlarged(small, Number(process.argv[2] ?? 2) * 1e9)));

  const report =
    'process.on("exit", () => console.log("Peak memory:", Math.round(process.resourceUsage().maxRSS * 1.024e-3), "MB"))';
  const words = [
    '--import',
    `data:text/javascript,${report}`,
    'dist/romsim.cjs',
    'import',
    MODEL,
    '--mesh',
    mesh,
    '-o',
    output,
  ];
  const start = performance.now();
  process.exitCode = spawnSync(process.execPath, words, { stdio: 'inherit' }).status;
  const megabytes = (path) => Math.round(statSync(path).size / 1e6);
  console.log(
    `${megabytes(mesh)} MB became ${megabytes(output)} MB in ${((performance.now() - start) / 1000).toFixed(1)} s`,
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
