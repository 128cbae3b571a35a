import './index';

export { Emulator } from './lib/monitor/emulator';
export type { EmulatorEvent, EmulatorOptions, EmulatorStatus } from './lib/monitor/emulator';
export { openTransport, type Endpoint, type Transport } from './lib/monitor/transports';
