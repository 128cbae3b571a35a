import './index';

export { freshSystem, isFinalized, refCount, traceReset } from './lib/testing/fixtures';
export { checkType, type CheckTypeOptions } from './lib/testing/check-type';
export { checkSnapshot, type CheckSnapshotOptions } from './lib/testing/check-snapshot';
export { advanceUntil, stepTime } from './lib/testing/time';
export { watchGpioIn, watchGpioOut, watchLine } from './lib/testing/lines';
export { testBus, traceGuestLog, type TestBus, type TestBusOptions } from './lib/testing/test-bus';
export { traceHardware } from './lib/testing/trace-hardware';
export type { HardwareTrace } from './lib/hardware/trace/trace-lines';
export { testSpi, type TestSpi } from './lib/testing/test-spi';
export { testI2c, type TestI2c } from './lib/testing/test-i2c';
export { bootImage, type BootedImage, type BootImageOptions } from './lib/testing/boot-image';
