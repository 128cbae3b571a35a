@ Runs the cases that image.ts packs after it. A case is entered by an exception return, and ends at
@ its first exception. The handler then writes the registers and the scratch memory to the console.
@ spec/qemu/live/instructions.live.ts checks that driver.bin is this file, assembled.
        .syntax unified
        .thumb
        .equ STATE, 0x20000900          @ Laid out as STATE in image.ts.
        .equ SCRATCH, 0x20000800
        .equ SAVED, 0x20000c00          @ The console's handle, and the next copy to make.
        .equ FEATURES, 0x20000c08       @ Bit 0 is set for ARMv7-M, and bit 1 for the FPU.
        .equ STACK, 0x20001000
        .equ COPIES, 0x3fc              @ Holds the address of the first copy.

        .word STACK, reset + 1
        .fill 46, 4, 0x101

        .org 0x100
handler:
        ldr r0, =STATE + 32
        stm r0!, {r4-r7}
        mov r4, r8
        mov r5, r9
        mov r6, r10
        mov r7, r11
        stm r0!, {r4-r7}
        mrs r1, psp
        mov r2, lr
        lsls r2, #29
        bmi 1f
        mrs r1, msp
1:      mrs r2, control
        mrs r3, ipsr
        mrs r4, primask
        stm r0!, {r1-r4}

        ldr r2, =STATE                  @ A frame outside the first page of RAM is not read.
        lsrs r3, r1, #12
        lsrs r4, r2, #12
        cmp r3, r4
        bne 1f
        ldm r1!, {r4-r7}
        stm r2!, {r4-r7}
        ldm r1!, {r4-r7}
        stm r2!, {r4-r7}

1:      ldr r7, =FEATURES
        ldr r7, [r7]
        lsls r1, r7, #31
        beq 1f
        ldr r1, =0xe000ed28
        mrs r2, basepri
        ldr r3, [r1]                    @ CFSR
        ldr r4, [r1, #4]                @ HFSR
        ldr r5, [r1, #12]               @ MMFAR
        ldr r6, [r1, #16]               @ BFAR
        stm r0!, {r2-r6}
        stm r1!, {r3, r4}               @ Clears CFSR and HFSR.
        movs r2, #0
        msr basepri, r2
        lsls r1, r7, #30
        bpl 1f
        vmrs r2, fpscr
        stm r0!, {r2}
        vstm r0, {s0-s31}

1:      ldr r0, =STACK
        mov sp, r0
        ldr r6, =SAVED
        ldr r1, [r6]
        ldr r2, =SCRATCH
        movs r3, #64 + 58
        lsls r3, #2
        push {r1-r3}
        movs r0, #5                     @ SYS_WRITE
        mov r1, sp
        bkpt 0xab
        add sp, #12

        ldr r0, [r6, #4]                @ A copy is a destination, a source and a count of words.
next:   ldm r0!, {r1-r3}
        cmp r1, #1                      @ Destination 0 starts the case, and 1 ends the run.
        beq exit
        blo enter
1:      ldm r2!, {r4}
        stm r1!, {r4}
        subs r3, #1
        bne 1b
        b next

enter:  str r0, [r6, #4]
        dsb
        isb
        ldr r7, [r6, #8]
        lsls r1, r7, #30
        bpl 1f
        ldr r0, =STATE + 25 * 4
        ldm r0!, {r2}
        vmsr fpscr, r2
        vldm r0, {s0-s31}
1:      ldr r0, =STATE + 48
        ldm r0!, {r4-r7}
        mov r8, r4
        mov r9, r5
        mov r10, r6
        mov r11, r7
        ldm r0!, {r1, r2}
        msr psp, r1
        msr control, r2
        cpsie i
        ldr r0, =STATE + 32
        ldm r0!, {r4-r7}
        movs r0, #2
        mvns r0, r0
        bx r0

exit:   movs r0, #0x18                  @ SYS_EXIT
        ldr r1, =0x20026
        bkpt 0xab

reset:  movs r0, #1                     @ SYS_OPEN
        adr r1, console
        bkpt 0xab
        movs r1, #COPIES / 4
        lsls r1, #2
        ldr r1, [r1]
        ldr r2, =SAVED
        stm r2!, {r0, r1}
        udf #0

        .align 2
console: .word 1f, 4, 3
1:      .asciz ":tt"
        .ltorg
