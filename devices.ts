// Importing this module registers the type of every part.

// I2C
export { I2cBus, I2cSlave, type I2cDirection } from './lib/devices/i2c/i2c-bus';

// Storage
export { At24cEeprom } from './lib/devices/block/at24c-eeprom';
