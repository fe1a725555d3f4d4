import { InputError } from '../../errors.js';
import { parseMatlabText } from '../../formats/matlab-text.js';
import { readText } from '../../formats/text.js';
import type { Matrix } from '../../linalg/matrix.js';
import type { Body } from '../body.js';
import { otmRecovery } from '../recovery.js';
import type { ReaderRequest } from '../request.js';
import { superelement } from './sierra.js';

/** What Sierra/SD writes with `format=mfile`. It has no positions. */
export function readBody({ file }: ReaderRequest): Body {
  const arrays = parseMatlabText(readText(file), file);
  const required = (name: string): Matrix => {
    const array = arrays.get(name);
    if (!array) throw new InputError(`${file}: this superelement has no ${name}. Is the file truncated?`);
    return array;
  };
  const [Kr, Mr, cbmap] = ['Kr', 'Mr', 'cbmap'].map(required);
  const body = superelement({ Kr, Mr, Cr: arrays.get('Cr'), cbmap, NumEig: arrays.get('NumEig')?.data[0] }, file);
  if (!arrays.has('OutMap') && !arrays.has('OTM')) return body;
  return { ...body, recovery: otmRecovery(required('OutMap').data, required('OTM'), Mr.rows, file) };
}
