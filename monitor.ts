/// <reference types="node" preserve="true" />
import './index';

export { Emulator } from './lib/monitor/emulator';
export type { EmulatorEvent, EmulatorOptions, EmulatorStatus } from './lib/monitor/emulator';
export { serveQtest, type QtestOptions } from './lib/monitor/qtest';
export { runHmp } from './lib/monitor/hmp';
export { serveHmp } from './lib/monitor/hmp-server';
export { openTransport, type Endpoint, type Transport } from './lib/monitor/transports';
export { serveQmp, type QmpOptions } from './lib/monitor/qmp';
export type { QmpCommand } from './lib/monitor/qmp-command';
export { addQmpCommand } from './lib/monitor/qmp-commands';
