import { justPast, list, MAT_VARIABLE, type SignalDefinition } from '../definition.js';

/** Eqs. C-37 to C-45, with exp(+iωt). */
export const fourier: SignalDefinition = {
  name: 'fourier',
  description: 'The real part of a sum of terms (real + i imag) exp(i omega t)',
  keys: {
    omega: list('Frequencies, in radians a unit of time'),
    real: list('The real part of each coefficient'),
    imag: list('The imaginary part of each coefficient'),
    file: { description: 'A CSV or MAT file of omega and the coefficients', kind: 'file', optional: true },
    variable: MAT_VARIABLE,
    scale: { description: 'A factor on the coefficients', default: 1 },
    end: { description: 'Time after which the signal, and all of a motion, is zero', optional: true },
  },
  // X stands for `real` and `imag` together.
  boundary: { number: 4, params: ['omega', 'X', 'v0', 'x0', 'end'] },
  async create(values, context) {
    const [{ fourierTerms }, { fourierSeries }] = await Promise.all([
      import('../fourier-terms.js'),
      import('../fourier-series.js'),
    ]);
    return fourierSeries(await fourierTerms(values, context), justPast((values.end as number | undefined) ?? Infinity));
  },
};
