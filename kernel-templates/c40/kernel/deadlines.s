; Deadline timers, for the tasks that are dropped when late or whose lateness a handler is told of. Other tasks are
; found late only when their job ends. A timer is never cancelled: when it fires it looks at the job of that moment.

; TASK_START of such a task. Runs as its job, with interrupts enabled, and goes on to its entry.
watched_start:
        MASK
        lda     @__surely_current,ar0
        stik    WATCHED,*+ar0(TASK_WATCH)
        call    check_deadline
        ldi     *+ar0(TASK_DOOMED),r0
        bnz     __surely_drop_job
        ldi     *+ar0(TASK_ENTRY),r0
        bud     r0
         ldpk   @__surely_data
         nop
         ldi    ST_GIE,st

; The action of TASK_WATCH_TIMER; see fire_timer.
deadline_due:
        subi    TASK_WATCH_TIMER,ar0
        push    r2
        stik    0,*+ar0(TASK_WATCH_ARMED)
        ldi     *+ar0(TASK_WATCH),r0
        cmpi    WATCHED,r0
        calleq  check_deadline
        pop     r2
        br      next_timer

; Counts the job as late if the tick of its deadline has come, and otherwise sees that a timer is armed.
; In:  ar0 a task whose job has started, and whose clock is stopped or about to be dropped
check_deadline:
        LOAD_TIME TASK_DUE
        ROUND_UP
        COMPARE_TICK r0
        ble     deadline_passed
        ldi     *+ar0(TASK_WATCH_ARMED),r1
        retsnz
        stik    1,*+ar0(TASK_WATCH_ARMED)
        addi    TASK_WATCH_TIMER,ar0
        call    arm_timer
        subi    TASK_WATCH_TIMER,ar0
        rets

; A doomed job is given a spent clock, so that it is dropped as soon as it runs. In a section, surely_unlock does so.
deadline_passed:
        stik    MISSED,*+ar0(TASK_WATCH)
        ldi     *+ar0(TASK_ABORTS),r0
        sti     r0,*+ar0(TASK_DOOMED)
        bz      count_miss
        .if     LOCKS
        ldi     *+ar0(TASK_SECTION),r0
        bnz     count_miss
        .endif
        ldi     @clock_spent,r0
        sti     r0,*+ar0(TASK_CLOCK)
        br      count_miss
