; The kernel's state and its wide constants, on one data page with its code.

        .global __surely_current
__surely_current: .word 0               ; the task whose registers the processor holds, or 0
top:            .word   __surely_idle   ; see ready.s
best:           .word   levels          ; the most urgent level that has a queued task; the idle level if none has
ready_groups:   .word   1               ; the bits of the groups that are not empty
timers:         .word   last_timer      ; the first that is due
countdown:      .word   1               ; ticks until then
float_scratch:  .word   0
saved_float:    .word   0

; Ends the list of timers: arm_timer keeps it later than any other.
        BEGIN   last_timer
        INIT    TIMER_DUE, FIRST_TICK
        INIT    TIMER_LATER, last_timer
        INIT    TIMER_ACTION, next_timer
        END     TIMER_SIZE

tick_ns:        .word   TICK_NS
count_ns:       .word   COUNT_NS, COUNT_NS_FRACTION     ; one count of a timer; the fraction is of 2^32
tick_counter:   .word   TIMER0 + TIMER_COUNTER
tick_flag:      .word   IIF_TIMER0
farthest:       .word   7FFFFFFFh
before_timers:  .word   timers - TIMER_LATER            ; `timers` as the TIMER_LATER of a timer before the first
first_group:    .word   groups
release_action: .word   release_task
        .if     BUDGETS
budget_counter: .word   TIMER1 + TIMER_COUNTER
budget_bit:     .word   TIMER1_BIT
clock_unlimited: .word  CLOCK_UNLIMITED
clock_spent:    .word   CLOCK_SPENT
        .endif
