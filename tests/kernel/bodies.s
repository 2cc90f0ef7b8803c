; Bodies that the kernel's tests share. A model picks from them by `entry` and `handler`.
; They leave a trail of numbers in `trail`. At 40 MHz five passes of BUSY take a microsecond.

        .include "surely.inc"

        .global trail, trail_length, jobs_begun
        .bss    trail, 256
        .bss    trail_length, 1
        .bss    jobs_begun, 1

        .data
trail_start:    .word   trail

        .macro  BODY name
        .global \name
\name:
        .endm

        .macro  BUSY microseconds
        ldi     \microseconds,ar0
        mpyi    5,ar0
        dbu     ar0,$
        .endm

        .macro  NOTE value
        ldi     \value,r0
        call    note
        .endm

        .macro  ASK function, argument=0
        ldi     \argument,ar2
        call    \function
        .endm

; As ASK, and notes the result.
        .macro  TRY function, argument=0
        ASK     \function, \argument
        call    note
        .endm

        .text

; Appends r0 to the trail.
note:   ldi     @trail_length,ar0
        cmpi    256,ar0
        retseq
        addi3   1,ar0,r1
        sti     r1,@trail_length
        addi    @trail_start,ar0
        sti     r0,*ar0
        rets

        BODY    spin
        br      spin

; The first job takes 25 ms, and the others no time.
        BODY    first_is_long
        ldi     @jobs_begun,r0
        stik    1,@jobs_begun
        retsnz
        BUSY    25000
        rets

; A handler that notes 100 * violation + task, from its arguments on the stack.
        BODY    note_violation
        lda     sp,ar0
        ldi     *-ar0(1),r0
        mpyi    100,r0
        addi    *-ar0(2),r0
        br      note

        BODY    note_time
        TRY     surely_now
        rets

        BODY    recurse
        call    recurse

        BODY    deep_job
        ldi     80,ar0
deeper: push    ar0
        dbu     ar0,deeper
        subi    81,sp
        rets

        BODY    wild_write
        ldi     16,ar0
        sti     r0,*ar0
        rets

        BODY    long_repeat
        rpts    30000
        nop
        rets

        BODY    sleeper
        TRY     surely_now
        ASK     surely_sleep, 7
        br      sleeper

        BODY    yielder
        TRY     surely_self
        call    surely_yield
        br      yielder

        BODY    try_to_wait
        TRY     surely_sleep, 1
        TRY     surely_yield
        rets
