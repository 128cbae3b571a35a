import { qomType } from '../../../index';
import { KIB, type SpiFlashFamily } from './flash-commands';
import { SpiFlash } from './spi-flash';

const MIB = 1024 * KIB;

/** Micron's M25P80. */
@qomType('m25p80', { description: 'A SPI NOR flash of 1 MiB' })
export class M25p80 extends SpiFlash {
  readonly family: SpiFlashFamily = 'm25p';
  readonly jedecId: number = 0x20_20_14;
  readonly size: number = 1 * MIB;
}

/** Micron's N25Q128. */
@qomType('n25q128', { description: 'A SPI NOR flash of 16 MiB' })
export class N25q128 extends SpiFlash {
  readonly family: SpiFlashFamily = 'n25q';
  readonly jedecId: number = 0x20_ba_18;
  readonly size: number = 16 * MIB;
}

/** Winbond's W25Q32. */
@qomType('w25q32', { description: 'A SPI NOR flash of 4 MiB' })
export class W25q32 extends SpiFlash {
  readonly family: SpiFlashFamily = 'w25q';
  readonly jedecId: number = 0xef_40_16;
  readonly size: number = 4 * MIB;
}

/** Winbond's W25Q64. */
@qomType('w25q64', { description: 'A SPI NOR flash of 8 MiB' })
export class W25q64 extends SpiFlash {
  readonly family: SpiFlashFamily = 'w25q';
  readonly jedecId: number = 0xef_40_17;
  readonly size: number = 8 * MIB;
}
