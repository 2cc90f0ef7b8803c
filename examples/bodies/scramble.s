; A task body that changes every register, to show that preemption loses nothing.
; It gives back what the C convention says a function must keep (R4, R5 and R8 as integers, R6 and R7 as floats,
; AR3-AR7, DP), and spoils the other half even of those. Each job leaves different values.

        .global _scramble_body, _scramble_jobs
        .bss    _scramble_jobs, 1

        .text
_scramble_body:
        push    dp
        .irp    reg, r4, r5, r8, ar3, ar4, ar5, ar6, ar7
        push    \reg
        .endr
        pushf   r6
        pushf   r7

        ldpk    @_scramble_jobs
        ldi     @_scramble_jobs, r0
        addi    1, r0
        sti     r0, @_scramble_jobs

        ldi     2, rc                   ; a block repeat of its own
        rptb    scramble_mixed
        mpyi    25173, r0
scramble_mixed:
        addi    13849, r0

        .irp    reg, r1, r2, r3, r4, r5, r6, r7, r8, r9, r10, r11, r0
        mpyi    25173, r0
        push    r0
        push    r0
        popf    \reg                    ; bits 39-32
        pop     \reg                    ; bits 31-0
        .endr
        .irp    reg, ar0, ar1, ar2, ar3, ar4, ar5, ar6, ar7, ir0, ir1, bk, rs, re, rc, dp
        mpyi    25173, r0
        ldi     r0, \reg
        .endr

        popf    r7
        popf    r6
        .irp    reg, ar7, ar6, ar5, ar4, ar3, r8, r5, r4
        pop     \reg
        .endr
        pop     dp
        lsh3    -9, r0, r1              ; and the seven condition flags
        and     7fh, r1
        andn    7fh, st
        or      r1, st
        rets
