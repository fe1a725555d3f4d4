export type { Law, Memory, Point } from './elements/law.js';
export type * from './elements/plugins/types.js';
export { AnalysisError, InputError, KeyError } from './errors.js';
