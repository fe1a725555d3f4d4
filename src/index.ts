export { AnalysisError, InputError } from './errors.js';
