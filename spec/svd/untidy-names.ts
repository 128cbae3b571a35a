const words = (text: string) => text.trim().split(/\s+/);

/** Names that mean something to the language, the library, the generated code or a file system. */
export const NAMES = [
  ...words(`class in new delete default static get set async await yield enum accessor readonly
    declare abstract override public this super null true undefined arguments eval exports require
    constructor prototype __proto__ TO_STRING VALUE_OF TO_JSON HAS_OWN_PROPERTY then name length
    value values bits access shared index owner type realized realize unrealize finalize POST_INIT
    hotplugged hotpluggable PARENT_BUS id parent ENTER_RESET HOLD_RESET RESET_CHILDREN MMIO_SIZE
    BYTE_ORDER mmio registers overlap irq IRQ0 IRQ1 RX_IRQ SYSBUS_IRQ interrupts lines wire input
    CTRL ON_WRITE_CTRL ON_READ_CTRL CTRL_2 Ctrl ctrl CTRL_ _CTRL C_TRL CTRL2 A_B aB AB ab A__B A-B
    CH1_2 CH12 CH1 CH_1 1st 0 007 2_4G Line Device Machine Peripheral PERIPHERAL_ANON unattached
    sysbus system memory MEMORY_REGION BUS_DEVICE STATE_MACHINE REGISTER GROUP RegisterGroup child
    InterruptNumbers Array Object Number Boolean BigInt Symbol Reflect Function Promise Infinity
    Metadata Proxy JSON Math AUX con NUL COM1 lpt9 _ __ $ . .. ../../up C:\\up a/b a.b a[0] [*] ' " \\
    \`\${x}\` */ &amp; é 定时器 😀 A,B=C`),
  'two words',
  'LONG_'.repeat(50),
];

/** Chip names that start the name of one of the library's types, or can start none. */
export const CHIP_NAMES = words(
  'TOY sys sys-bus memory none 0 8051 _ 芯 Object base qemu i2c ../up',
);

export const DESCRIPTIONS = [
  undefined,
  'Plain',
  '*/ throw 1; /*',
  '\'"`${x}`\\',
  '/ @ts-expect-error @deprecated {@link',
  '//# sourceMappingURL=data:application/json,{ import.meta await require("x")',
  'a&#x2028;b&#x85;c&#13;d\\ne&#9;',
  '&#xD800; &#xFFFD; &#x202E; &#xFEFF;',
  '<![CDATA[<b>&</b>]]> %s $& $1',
  'word '.repeat(60),
  '*'.repeat(200) + '/',
];
