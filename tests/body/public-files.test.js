import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { inspectBody } from '../../src/analysis/inspect-body.js';
import { loadBody } from '../../src/body/load.js';
import { InputError } from '../../src/errors.js';
import { hasPublicFiles, publicFile, pythonWith, scratch } from '../support/index.js';

const MESH = /\.(exo|exo\.3\.0|gen|g|e)$/;

/** By a file's name: its coordinates and rigid modes if it is a body, and otherwise the reason that it is not. */
const OUTCOMES = [
  [/block_\d-cbr\.(nc4|cdf5\.ncf|hdf5\.ncf)$/, { coordinates: 105, rigidModes: 6 }],
  [/cbr2\.ncf$/, { coordinates: 22, rigidModes: 6 }],
  [/inboard\.op4$/, { coordinates: 32, rigidModes: 6, masslessCoordinates: 1 }],
  [/outboard\.op4$/, { coordinates: 46, rigidModes: 6 }],
  [/swept_plane\.pch1$/, { coordinates: 45, rigidModes: 3 }],
  [/dmig\.pch$/, { coordinates: 15 }],
  [/beam\.mat$/, { coordinates: 16, rigidModes: 0 }],
  [MESH, /Exodus mesh, which holds no mass or stiffness/],
  [/\.mtx$/, /holds one matrix/],
  [/\.mat$|dmig_sparse\.pch$/, /no mass matrix/],
  [/matrix_factory\.pch$/, /no stiffness matrix/],
  [/board\.pch$/, /grids but not its matrices/],
  [/\.op4$/, /square matrices.*25 by 31/],
  [/\.asm$/, /no DMIG matrix/],
  [/\.f06$/, /printed output/],
  [/\.(dat|inp)$/, /input deck/],
  [/(LICENSE|README\.md)$/, /not a body in any format/],
];

const names = hasPublicFiles ? readdirSync(publicFile('.'), { recursive: true }) : [];
const files = names.filter((name) => statSync(publicFile(name)).isFile());

describe.skipIf(!hasPublicFiles)("other programs' files", () => {
  test('are each read, or refused for a true reason', async () => {
    expect(files.length).toBeGreaterThan(0);
    for (const name of files) {
      const [, expected] = OUTCOMES.find(([pattern]) => pattern.test(name));
      const outcome = await loadBody({ file: publicFile(name) }).then(inspectBody, (error) => error);
      if (expected instanceof RegExp) {
        expect(outcome, name).toBeInstanceOf(InputError);
        expect(outcome.message, name).toMatch(expected);
      } else expect(outcome, name).toMatchObject(expected);
    }
  });

  const python = hasPublicFiles && pythonWith('netCDF4');
  describe.skipIf(!python)('that are Exodus', () => {
    const SCRIPT = `import json, sys, netCDF4, numpy
def read(path):
    d = netCDF4.Dataset(path); d.set_auto_mask(False); v = d.variables
    count = len(d.dimensions['num_nodes'])
    ids = v['node_num_map'][:] if 'node_num_map' in v else numpy.arange(1, count + 1)
    axes = list(v['coord'][:]) if 'coord' in v else [v[a][:] for a in ('coordx', 'coordy', 'coordz') if a in v]
    xyz = numpy.array(axes + [numpy.zeros(count)] * (3 - len(axes)), float).T.tolist()
    numbers = v['ns_prop1'][:].tolist() if 'ns_prop1' in v else []
    names = [row.tobytes().split(b'\\0')[0].decode().strip() for row in v['ns_names'][:]] if 'ns_names' in v else []
    members = lambda k: list(dict.fromkeys(ids[v[f'node_ns{k}'][:] - 1].tolist())) if f'node_ns{k}' in v else []
    return [list(zip(ids.tolist(), xyz)), [[n, names[k] if names else '', members(k + 1)] for k, n in enumerate(numbers)]]
print(json.dumps({path: read(path) for path in sys.argv[1:]}))`;
    const meshes = files.filter((name) => MESH.test(name)).map(publicFile);
    let expected;
    beforeAll(() => {
      expected = JSON.parse(execFileSync(python, ['-c', SCRIPT, ...meshes], { encoding: 'utf8' }));
    });

    test("serve as meshes, with the nodes and nodesets that Python's netCDF4 finds", async () => {
      expect(meshes.length).toBeGreaterThan(0);
      for (const mesh of meshes) {
        const [[[node]]] = expected[mesh];
        const file = join(scratch({ body: `{M: [1], K: [1], cbmap: [[${node}, 1]]}` }), 'body');
        const { nodes, nodesets } = await loadBody({ file, mesh });
        const sets = nodesets.map(({ number, name = '', nodes: members }) => [number, name, members]);
        expect([[...nodes], sets], mesh).toEqual(expected[mesh]);
      }
    });
  });
});
