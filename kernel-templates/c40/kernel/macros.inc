; Short sequences that several routines share. Those that take a field work on the task in ar0.

; An interrupt's frame is ST, DP, r0, ar1, ar0, r1, r2 and ar2 above the return address. Pushes alternate with other
; work, since a write holds an external bus for two cycles.
        .macro  PUSH_STATUS
        push    st
        ldi     0,st                    ; no saturation, no block repeat
        push    dp
        ldpk    @__surely_current
        push    r0
        .endm

; Completes the frame, stops the running task's clock and loads ar0 from `subject`. Leaves that task in ar2.
        .macro  PUSH_SCRATCH subject
        push    ar1
        .if     BUDGETS
        lda     @budget_counter,ar1
        .endif
        push    ar0
        lda     @\subject,ar0
        push    r1
        .if     BUDGETS
        ldi     *ar1,r1
        .endif
        push    r2
        push    ar2
        lda     @__surely_current,ar2
        .if     BUDGETS
        sti     r1,*+ar2(TASK_CLOCK)
        .endif
        .endm

; Silicon may still take an interrupt just after GIE is cleared, so three idle instructions follow.
        .macro  MASK
        ldi     0,st
        ldpk    @__surely_current
        nop
        nop
        .endm

; Lets pending interrupts in, between two steps of the running task's work in the kernel.
        .macro  INTERRUPT_WINDOW
        ldi     ST_GIE,st
        nop
        MASK
        .endm

        .macro  ENTER_CALL
        push    st
        ldi     0,st
        push    dp
        ldpk    @__surely_current
        nop
        lda     @__surely_current,ar0
        .endm

; A call's two names: `name` takes its argument in ar2, and `_name` as the model's C compiler passes it.
        .macro  CALL_NAMES name
        .global \name, _\name
_\name:
        .if     STACK_ARGUMENTS
        lda     sp,ar2
        lda     *-ar2(1),ar2
        .endif
\name:
        .endm

; Makes r0 the running clock. The interrupt is raised here if it is already spent. Changes ar1 and r1.
        .macro  SET_CLOCK
        lda     @budget_counter,ar1
        cmpi    -CLOCK_MARGIN,r0
        ldiu    0,r1
        ldige   @budget_bit,r1
        sti     r0,*ar1
        andn    @budget_bit,iif
        or      r1,iif
        .endm

; The number of the last tick that was handled. Changes ar1.
        .macro  LAST_TICK into
        lda     @timers,ar1
        negi    @countdown,\into
        addi    *+ar1(TIMER_DUE),\into
        .endm

; Sets the flags to GT if a tick is still to come. After a subtraction N is the sign that the result would have had
; without overflow, so across the clock's wrap the result itself must be tested. Changes ar1 and r1.
        .macro  COMPARE_TICK tick
        LAST_TICK r1
        subri   \tick,r1
        cmpi    0,r1
        .endm

; A time is held in r0 (ticks) and r1 (nanoseconds).
        .macro  LOAD_TIME field
        ldi     *+ar0(\field),r0
        ldi     *+ar0(\field+1),r1
        .endm

        .macro  STORE_TIME field
        sti     r0,*+ar0(\field)
        sti     r1,*+ar0(\field+1)
        .endm

; Changes r2.
        .macro  ADD_TIME field
        addi    *+ar0(\field),r0
        addi    *+ar0(\field+1),r1
        ldi     r1,r2
        subi    @tick_ns,r2
        ldinc   r2,r1
        subb    -1,r0                   ; one more tick unless that borrowed
        .endm

; Sets N if the time is before the field's. Changes r0 and r1.
        .macro  COMPARE_TIME field
        subi    *+ar0(\field+1),r1
        subb    *+ar0(\field),r0
        cmpi    0,r0
        .endm

; Makes r0 the first tick at or after the time.
        .macro  ROUND_UP
        cmpi    1,r1
        subb    -1,r0
        .endm

; Changes ar1 and r0.
        .macro  COUNT counter
        lda     *+ar0(TASK_COUNTERS),ar1
        ldi     1,r0
        addi    *+ar1(\counter),r0
        sti     r0,*+ar1(\counter)
        .endm

; Puts the task in ar0 at the back of its level; see ready.s. Changes ar1, ar2 and r0.
        .macro  ENQUEUE
        lda     *+ar0(TASK_LEVEL),ar1
        ldi     @best,r0
        lda     *+ar1(QUEUE_TAIL),ar2
        cmpi    r0,ar1
        ldihi   ar1,r0
        sti     r0,@best
        stik    0,*+ar0(LINK)
        sti     ar0,*+ar2(LINK)
        lda     *+ar1(LEVEL_GROUP),ar2
        ldi     *+ar1(LEVEL_BIT),r0
        sti     ar0,*+ar1(QUEUE_TAIL)
        or      *+ar2(GROUP_READY),r0
        sti     r0,*+ar2(GROUP_READY)
        ldi     *+ar2(GROUP_BIT),r0
        or      @ready_groups,r0
        sti     r0,@ready_groups
        .endm

; Takes the top task off the ready set. Changes r2.
        .macro  POP_TOP
        ldi     *+ar0(LINK),r2
        sti     r2,@top
        .endm

; The running task's registers are not to be saved: it will start afresh.
        .macro  FORGET_CONTEXT
        stik    0,@__surely_current
        stik    0,*+ar0(TASK_SP)
        .endm

; Changes ar1.
        .macro  CHECK_GUARD
        lda     *+ar0(TASK_GUARD),ar1
        cmpi    *ar1,ar1
        bne     stack_overflow
        .endm

; The first steps of switch_task, for the delay slots of a branch to it.
        .macro  BEGIN_SWITCH
         lda    *+ar2(TASK_GUARD),ar1
         sti    ar0,@__surely_current
         pushf  r0
        .endm
