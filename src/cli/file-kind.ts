import { BODY_OPTIONS } from '../body/request.js';
import { InputError } from '../errors.js';
import { readHead } from '../formats/binary-file.js';
import { isFolder } from '../formats/make-folder.js';
import { netcdfContainer, withDataset } from '../formats/netcdf/open.js';
import { decodeText } from '../formats/text.js';
import { LIMITS } from '../limits.js';
import { isResponse } from '../simulation/response/read.js';

type Kind = 'body' | 'system' | 'response';

/** By content. Whatever is neither of the others goes to the readers of bodies, which name a foreign file as such. */
export async function kindOf(path: string): Promise<Kind> {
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

/** Refuses a flag that is meant for another kind of file. */
export function checkFlagsFit(path: string, kind: Kind, flags: object): void {
  const owners = [['set', 'system'], ...Object.keys(BODY_OPTIONS).map((flag) => [flag, 'body'])];
  for (const [flag, owner] of owners) {
    if (flag in flags && owner !== kind) {
      throw new InputError(`${path}: this is a ${kind}, and --${flag} is for a ${owner}.`);
    }
  }
}
