// Importing this module registers the type of every part.

// I2C
export { I2cBus, I2cSlave, type I2cDirection } from './lib/devices/i2c/i2c-bus';

// Storage
export { At24cEeprom } from './lib/devices/block/at24c-eeprom';

// SPI
export type { SpiFlashFamily } from './lib/devices/spi/flash-commands';
export { M25p80, N25q128, W25q32, W25q64 } from './lib/devices/spi/flash-parts';
export { SpiBus, SpiPeripheral } from './lib/devices/spi/spi-bus';
export { SpiFlash } from './lib/devices/spi/spi-flash';
