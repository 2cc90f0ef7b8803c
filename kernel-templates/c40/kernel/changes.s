; A change of mode or stretch. The changer is a task whose level lies beneath every rank and every ceiling and above
; the normal classes. So it runs only at an instant when no real-time job is ready and no ceiling lock is held, and it
; can rewrite levels, times and ceilings freely.
;
; A task that is held back, or that a mode switches off, keeps its timer, its line or its place at a semaphore. Its level is
; off_level, which lies beneath the idle loop's: once released, it stays in that queue. A change empties the queue
; and marks its tasks as parked until they are resumed.

; TASK_START of the changer. It has no context to keep, so it uses any register. Does not return.
change_schedule:
        MASK
        ldi     @wanted_configuration,r0
        .if     GOVERNED
        callz   recovered_configuration
        bz      changer_done
        .endif
        lda     r0,ar4
        lda     @__surely_configuration,ar3
        .global __surely_change_begun
__surely_change_begun:
        sti     r0,@__surely_configuration
        stik    0,@wanted_configuration
        stik    0,@held_levels
        LAST_TICK r7
        .if     GOVERNED
        sti     r7,@quiet_since
        stik    0,@violations
        .endif

        ldi     @off_level_address,r6
        lda     r6,ar1
        ldi     *+ar1(QUEUE_HEAD),r0
        stik    0,*+ar1(QUEUE_HEAD)
        sti     r6,*+ar1(QUEUE_TAIL)
park_switched_off:
        lda     r0,ar0
        bz      copy_values
        stik    1,*+ar0(TASK_PARKED)
        ldi     *+ar0(LINK),r0
        br      park_switched_off

copy_values:
        addi    CONFIGURATION_VALUES,ar4
        addi    CONFIGURATION_VALUES+VARYING_COUNT,ar3
        .if     VARYING_COUNT
        lda     @first_varying_word,ar2
        ldi     VARYING_COUNT-1,ar5
copy_value:
        lda     *ar2++,ar1
        dbud    ar5,copy_value
         ldi    *ar4++,r0
         nop
         sti    r0,*ar1
        .endif

        ldi     TASK_COUNT-1,ar5
change_next_task:
        call    change_task
        dbud    ar5,change_next_task
         addi   ROW_SIZE,ar3
         addi   ROW_SIZE,ar4
         nop

        .global __surely_change_ended
__surely_change_ended:
        nop                             ; only a change passes here
changer_done:
        .if     GOVERNED
        call    await_recovery
        .endif
        lda     @changer_address,ar0
        stik    0,@changer_awake
        .if     BUDGETS
        ldi     @clock_unlimited,r0
        sti     r0,*+ar0(TASK_CLOCK)
        .endif
        FORGET_CONTEXT
        POP_TOP
        br      reschedule

; In:  ar3 a task's old row, ar4 its new one, r6 off_level, r7 the last tick. Keeps those.
change_task:
        lda     *+ar4(ROW_TASK),ar0
        ldi     *+ar4(ROW_LEVEL),r3
        .if     DEMOTION
        sti     r3,*+ar0(TASK_HOME)
        ldi     *+ar0(TASK_DEMOTED),r0
        ldiz    r3,r0
        ldinz   *+ar0(TASK_EMERGENCY_LEVEL),r0
        cmpi    r6,r3
        ldine   r0,r3
        .endif
        .if     REGROUPS
        ldi     *+ar0(TASK_LEVEL),r0
        cmpi    r0,r3
        ldieq   r6,r0
        cmpi    @changer_level,r0
        ldihi   r6,r0
        cmpi    r6,r0
        callne  park_if_ready           ; it leaves a normal class
        .endif
        sti     r3,*+ar0(TASK_LEVEL)

; New times count from the tick of its next release, which keeps the period before them whole.
        ldi     *+ar4(ROW_TIMES),r0
        cmpi    *+ar3(ROW_TIMES),r0
        beq     resume_task
        .if     SOURCES
        ldi     *+ar0(TASK_LINE_IIE),r0
        or      *+ar0(TASK_LINE_IIF),r0
        bz      move_to_tick
        LOAD_TIME TASK_ARRIVAL          ; a source knows no ticks, and only takes its new budget
        call    begin_period
        br      resume_task
move_to_tick:
        .endif
        call    next_release
        call    restart_at

resume_task:
        cmpi    r6,r3
        retseq
        ldi     *+ar0(TASK_PARKED),r0
        retsz
        stik    0,*+ar0(TASK_PARKED)
        ldi     *+ar4(ROW_KIND),r0
        .if     DEMOTION
        ldi     *+ar0(TASK_DEMOTED),r1
        ldinz   KIND_PROCESS,r0
        .endif
        cmpi    KIND_PROCESS,r0
        beq     enqueue
        ldi     @release_action,r0
        sti     r0,*+ar0(TIMER_ACTION)

; Its release has passed, so it starts anew at the next tick. Unless its mode had switched it off, the jobs in between
; count as dropped.
        call    next_release
        subri   r7,r0
        ldin    0,r0
        lsh     1,r0
        mpyuhi  *+ar3(ROW_RATE),r0
        ldi     *+ar0(TASK_SP),r1
        ldiz    1,r1
        ldinz   0,r1
        addi    r1,r0
        cmpi    *+ar3(ROW_LEVEL),r6
        ldieq   0,r0
        .global __surely_jobs_left_out
__surely_jobs_left_out:
        lda     *+ar0(TASK_COUNTERS),ar1
        addi    *+ar1(COUNTER_DROPPED),r0
        sti     r0,*+ar1(COUNTER_DROPPED)
        .if     SOURCES
; A source's old request is forgotten instead: a job at this instant would make all its later requests too early.
        ldi     *+ar0(TASK_LINE_IIE),r0
        or      *+ar0(TASK_LINE_IIF),r0
        bz      restart_task
        ldi     *+ar0(TASK_SP),r1
        bnz     restart_task
        ldi     r7,r0
        call    begin_period
        andn    *+ar0(TASK_LINE_FLAG),iif
        or      *+ar0(TASK_LINE_IIE),iie
        or      *+ar0(TASK_LINE_IIF),iif
        rets
restart_task:
        .endif
        addi3   1,r7,r0
        call    restart_at
        .if     ENDS
        LOAD_TIME TASK_ARRIVAL
        call    has_ended
        retsnn
        .endif
        addi3   1,r7,r0
        call    arm_timer
        rets

; Out: r0 the tick at which the task in ar0 is to be released
next_release:
        .if     SLICES
        LOAD_TIME TASK_SLICE_ARRIVAL
        .else
        LOAD_TIME TASK_ARRIVAL
        .endif
        ROUND_UP
        rets

; Begins a period at a tick. A job that has started keeps its deadline, and goes on in place of that period's job.
; In:  ar0 the task, ar4 its row, r0 the tick
restart_at:
        ldi     0,r1
        call    begin_period
        ldi     *+ar4(ROW_KIND),r0
        cmpi    KIND_PROCESS,r0
        retseq
        cmpi    KIND_PROGRAM,r0
        ldine   *+ar0(TASK_SP),r0
        ldieq   0,r0
        cmpi    0,r0
        bz      set_deadline
        .if     DEFERRAL
        ldi     *+ar0(TASK_CLOCK),r0
        addi    DEFER_TOLL,r0           ; as in overrun_defer
        sti     r0,*+ar0(TASK_CLOCK)
        .endif
        rets

        .if     REGROUPS
; Takes the task in ar0 out of the ready set, if it is there, and parks it.
park_if_ready:
        ldi     @top,r0
find_in_stack:
        lda     r0,ar1
        ldi     *+ar1(LINK),r0
        cmpi    r0,ar0
        beq     unlink_task
        cmpi    @idle_task_address,r0
        bne     find_in_stack

        lda     *+ar0(TASK_LEVEL),ar2
        ldi     ar2,r0
find_in_queue:
        lda     r0,ar1
        ldi     *+ar1(LINK),r0
        retsz
        cmpi    r0,ar0
        bne     find_in_queue
        ldi     *+ar0(LINK),r0
        bnz     unlink_task
        sti     ar1,*+ar2(QUEUE_TAIL)
        cmpi    ar1,ar2
        bne     unlink_task

; That empties its level.
        stik    0,*+ar2(QUEUE_HEAD)
        lda     *+ar2(LEVEL_GROUP),ar6
        ldi     *+ar6(GROUP_READY),r0
        andn    *+ar2(LEVEL_BIT),r0
        sti     r0,*+ar6(GROUP_READY)
        ldiz    *+ar6(GROUP_BIT),r0
        ldinz   0,r0
        xor     @ready_groups,r0
        sti     r0,@ready_groups
        lda     @best,ar2
find_new_best:
        sti     ar2,@best
        ldi     *ar2--(LEVEL_SIZE),r0
        bnz     unlink_task
        cmpi    @idle_level_address,ar2
        bhs     find_new_best

; In:  ar1 what links to it
unlink_task:
        ldi     *+ar0(LINK),r0
        sti     r0,*+ar1(LINK)
        stik    1,*+ar0(TASK_PARKED)
        rets

idle_task_address: .word __surely_idle
idle_level_address: .word levels
        .endif

; With no bit of its own, it is never found to be ready. Its address is lower than that of any other level.
        .sect   ".tables"
        BEGIN   off_level
        INIT    QUEUE_TAIL, off_level
        INIT    LEVEL_GROUP, groups
        END     LEVEL_SIZE

        .sect   ".kernel"
off_level_address: .word off_level
first_varying_word: .word varying_words
