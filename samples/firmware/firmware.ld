/* The AN385 boots from the RAM at 0, where the image is loaded. */
MEMORY
{
    CODE (rx) : ORIGIN = 0x00000000, LENGTH = 4M
    DATA (rw) : ORIGIN = 0x20000000, LENGTH = 4M
}

ENTRY(on_reset)

SECTIONS
{
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > CODE
    .data : { *(.data*) } > DATA
    .bss (NOLOAD) : { bss_start = .; *(.bss*) . = ALIGN(4); bss_end = .; } > DATA
    stack_top = ORIGIN(DATA) + LENGTH(DATA);
}

ASSERT(SIZEOF(.data) == 0, "on_reset copies no .data: assign the variable at run time.")
