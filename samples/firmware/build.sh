#!/bin/sh
# Rebuilds firmware.bin, which is committed so that running it needs no cross compiler.
set -eu
cd "$(dirname "$0")"
trap 'rm -f firmware.elf' EXIT

arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -Os -Wall -Wextra -Werror -ffreestanding -nostdlib \
  -T firmware.ld firmware.c -o firmware.elf
arm-none-eabi-objcopy -O binary firmware.elf firmware.bin
chmod -x firmware.bin
