import type { Command } from 'commander';
import { BODY_OPTIONS } from '../body/readers.js';
import { InputError } from '../errors.js';
import { readHead } from '../formats/binary-file.js';
import { netcdfContainer, withDataset } from '../formats/netcdf/open.js';
import { decodeText } from '../formats/text.js';
import { LIMITS } from '../limits.js';
import { isResponse } from '../simulation/response-reader.js';
import { isFolder } from '../simulation/segment-files.js';
import { addBodyFlags, type BodyFlags, bodyRequest } from './body-flags.js';
import { examples } from './print.js';
import { setOption } from './set-option.js';

type Kind = 'body' | 'system' | 'response';

interface Flags extends BodyFlags {
  set?: Record<string, string>;
  json?: boolean;
}

export function define(command: Command): void {
  addBodyFlags(command)
    .description('say what a body, a system or a response holds, and whether it is sound')
    .argument('<file...>', "a body, a system, or one run's response files or their folder")
    .addOption(setOption())
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      examples(
        'romsim inspect left.ncf --mesh left-out.exo',
        'romsim inspect systems/lap-joint.yaml',
        'romsim inspect responses/lap-joint-*-resp.nc',
      ),
    )
    .action(inspect);
}

async function inspect(paths: string[], flags: Flags): Promise<void> {
  const [path] = paths;
  const kind = await kindOf(path);
  const owners = [['set', 'system'], ...Object.keys(BODY_OPTIONS).map((flag) => [flag, 'body'])];
  for (const [flag, owner] of owners) {
    if (flag in flags && owner !== kind)
      throw new InputError(`${path}: this is a ${kind}, and --${flag} is for a ${owner}.`);
  }
  if (kind === 'response') return (await import('./inspect-response.js')).printResponseInspection(paths, flags.json);
  if (paths.length > 1)
    throw new InputError(`${path}: this is a ${kind}. Only responses can be inspected several at once.`);
  if (kind === 'system')
    return (await import('./inspect-system.js')).printSystemInspection(path, flags.json, flags.set);
  return (await import('./inspect-body.js')).printBodyInspection(bodyRequest(path, flags), flags.json);
}

/** By content. Whatever is neither of the others goes to the readers of bodies, which name a foreign file as such. */
async function kindOf(path: string): Promise<Kind> {
  if (isFolder(path)) return 'response';
  const head = readHead(path, 2 * LIMITS.yamlCharacters);
  if (!netcdfContainer(head)) return namesBodies(head, path) ? 'system' : 'body';
  const { isSystemFile } = await import('../system/system-file.js');
  return withDataset(path, (dataset) => (isResponse(dataset) ? 'response' : isSystemFile(dataset) ? 'system' : 'body'));
}

function namesBodies(head: Uint8Array, path: string): boolean {
  try {
    return /^([^#\n]*[{,])?[ \t]*["']?(bodies|solver)["']?[ \t]*:/im.test(decodeText(head, path));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
