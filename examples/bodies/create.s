; Starts three periodic processes at run time and asks for a fourth, for which there is no slot.
; Times are in microseconds, and arguments go in ar2, r2, r3, rc, rs and re.

        .include "surely.inc"

        .global _launch, _answers, _samples, _told
        .bss    _answers, 4             ; what each call returned
        .bss    _samples, 1
        .bss    _told, 1                ; the last violation that the handler heard of

        .data
routines:       .word   sample, decode, complain, compress
half_second:    .word   500000
fifty_ms:       .word   50000

        .text
_launch:
        ldi     @routines,ar2           ; every 10 ms for half a second, 100 us each
        ldi     0,r2
        ldi     @half_second,r3
        ldi     10000,rc
        ldi     100,rs
        call    CreateCoPeriodicProc
        sti     r0,@_answers

        ldi     @routines+1,ar2         ; every 25 ms from 3 ms on, held to 2 ms each
        ldi     3000,r2
        ldi     0,r3
        ldi     25000,rc
        ldi     2000,rs
        ldi     @routines+2,re
        call    CreateSimPeriodicProc
        sti     r0,@_answers+1

        ldi     @routines+3,ar2         ; an ordinary program, given 10 ms in every 50
        ldi     0,r2
        ldi     @fifty_ms,r3
        ldi     10000,rc
        call    CreateProgAsPeriodicProc
        sti     r0,@_answers+2

        ldi     @routines,ar2           ; every millisecond: faster than any slot
        ldi     0,r2
        ldi     0,r3
        ldi     1000,rc
        ldi     100,rs
        call    CreateCoPeriodicProc
        sti     r0,@_answers+3
        rets

sample: ldi     @_samples,r0
        addi    1,r0
        sti     r0,@_samples
        rets

decode: ldi     7500,ar0                ; 1.5 ms at 40 MHz
busy:   dbu     ar0,busy
        rets

complain:
        sti     ar2,@_told
        rets

compress:
        br      compress
