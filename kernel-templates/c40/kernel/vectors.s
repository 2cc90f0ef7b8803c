; The interrupt table. firmware.ld puts it on a multiple of 512 words. Boot fills in the lines that the model uses.

        .global _surely_vectors
_surely_vectors:
        .rept   VECTOR_TIMER0
        .word   stray_interrupt
        .endr
        .word   __surely_tick
        .rept   VECTOR_TIMER1 - VECTOR_TIMER0 - 1
        .word   stray_interrupt
        .endr
        .if     BUDGETS
        .word   budget_interrupt
        .else
        .word   stray_interrupt
        .endif
