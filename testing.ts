import './index';

export { freshSystem, isFinalized, refCount, traceReset } from './lib/testing/fixtures';
