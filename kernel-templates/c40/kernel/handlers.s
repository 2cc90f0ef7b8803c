; Emergency handlers. Each runs in a process of its own in a normal class, so that it costs no real-time task any time.
; A violation leaves a bit for that process; several of one kind before it runs are told once.

; Tells the task's own handler and the system's.
; In:  ar0 any task, r1 the violation. Keeps r2.
notify:
        .if     SYSTEM_HANDLER
        lda     @system_helper,ar1
        call    leave_notice
        .endif
        ldi     *+ar0(TASK_HELPER),r0
        retsz
        lda     r0,ar1

; In:  ar1 the emergency process. Keeps r1 and r2.
leave_notice:
        ldi     *+ar1(TASK_NOTICES),r0
        addi    *+ar0(TASK_ID),r0
        lda     r0,ar2
        ldi     r1,r0
        or      *ar2,r0
        sti     r0,*ar2
        ldi     *+ar1(TASK_WAKES),r0
        stik    2,*+ar1(TASK_WAKES)
        retsnz
        push    ar0
        lda     ar1,ar0
        call    enqueue
        pop     ar0
        rets

; TASK_START of an emergency process. Runs with interrupts enabled. The task's number is kept on the stack, so that a
; handler may change any register; it is given its arguments both there and in registers.
tell_handler:
        ldpk    @__surely_current
        lda     @__surely_current,ar0
        stik    1,*+ar0(TASK_WAKES)
        ldi     *+ar0(TASK_SUBJECTS),r2
take_notice:
        MASK
        lda     @__surely_current,ar0
        lda     *+ar0(TASK_NOTICES),ar1
        addi    r2,ar1
        negi    *ar1,r0
        and     *ar1,r0                 ; its lowest bit
        xor3    *ar1,r0,r1
        sti     r1,*ar1
        ldi     ST_GIE,st
        cmpi    0,r0
        bz      next_subject
        push    r2
        push    r2
        push    r0
        lda     r0,ar2
        ldi     *+ar0(TASK_ENTRY),r0
        ldpk    @__surely_data
        callu   r0
        subi    2,sp
        pop     r2
        br      take_notice
next_subject:
        addi    1,r2
        cmpi    *+ar0(TASK_SUBJECTS+1),r2
        ble     take_notice
        rets

; TASK_FINISH of an emergency process. It starts again if it was woken while it ran. Does not return.
park_helper:
        FORGET_CONTEXT
        POP_TOP
        .if     BUDGETS
        ldi     *+ar0(TASK_BUDGET),r0
        sti     r0,*+ar0(TASK_CLOCK)
        .endif
        ldi     *+ar0(TASK_WAKES),r0
        subi    1,r0
        sti     r0,*+ar0(TASK_WAKES)
        bz      reschedule
        br      requeue

        .if     SYSTEM_HANDLER
system_helper:  .word   system_process
        .endif
