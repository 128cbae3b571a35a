// Importing this module registers the type of every part.
import './index';
import { finishLoading } from './lib/type/registry/loading-devices';

// Basic parts
export { Fifo } from './lib/devices/basic/fifo';
export { Led } from './lib/devices/basic/led';
export { OrIrq } from './lib/devices/basic/or-irq';
export { SplitIrq } from './lib/devices/basic/split-irq';
export { UnimplementedDevice } from './lib/devices/basic/unimplemented-device';

// Arm's Cortex-M System Design Kit, and the MPS2 board
export { CmsdkDualTimer } from './lib/devices/cmsdk/cmsdk-apb-dualtimer';
export { CmsdkTimer } from './lib/devices/cmsdk/cmsdk-apb-timer';
export { CmsdkUart } from './lib/devices/cmsdk/cmsdk-apb-uart';
export { CmsdkWatchdog } from './lib/devices/cmsdk/cmsdk-apb-watchdog';
export { Mps2Fpgaio } from './lib/devices/mps2/mps2-fpgaio';
export { Mps2Scc } from './lib/devices/mps2/mps2-scc';

// I2C
export { I2cBus, I2cSlave, type I2cDirection } from './lib/devices/i2c/i2c-bus';
export { VersatileI2c } from './lib/devices/i2c/versatile-i2c';
export { Pca9552 } from './lib/devices/sensors/pca9552';
export { Tmp105 } from './lib/devices/sensors/tmp105';

// Storage
export { At24cEeprom } from './lib/devices/block/at24c-eeprom';

// SPI
export type { SpiFlashFamily } from './lib/devices/spi/flash-commands';
export { M25p80, N25q128, W25q32, W25q64 } from './lib/devices/spi/flash-parts';
export { SpiBus, SpiPeripheral } from './lib/devices/spi/spi-bus';
export { SpiFlash } from './lib/devices/spi/spi-flash';

// Every part must be exported above this line.
finishLoading();
