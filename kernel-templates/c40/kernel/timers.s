; The tick, and the timers that it fires. A tick only counts down to the first of them; the search for a timer's place
; is paid by whoever arms it.

; Timer 0's interrupt. Changes nothing.
        .global __surely_tick
__surely_tick:
        PUSH_STATUS
        ldi     @countdown,r0
        subi    1,r0
        sti     r0,@countdown
        bzat    tick_due
         pop    r0
         pop    dp
         pop    st
        .global __surely_tick_return
__surely_tick_return:
        reti

; PUSH_SCRATCH, with the first chain taken off the list in its gaps.
tick_due:
        push    ar1
        .if     BUDGETS
        lda     @budget_counter,ar1
        .endif
        push    ar0
        lda     @timers,ar0
        push    r1
        .if     BUDGETS
        ldi     *ar1,r1
        .endif
        lda     *+ar0(TIMER_LATER),ar1
        push    r2
        ldi     *+ar1(TIMER_DUE),r0
        subi    *+ar0(TIMER_DUE),r0
        sti     ar1,@timers
        push    ar2
        lda     @__surely_current,ar2
        sti     r0,@countdown
        ldi     *+ar0(TIMER_ACTION),r0
        .if     BUDGETS
        sti     r1,*+ar2(TASK_CLOCK)
        .endif
        lda     @top,ar1

; Runs a timer's action, which keeps r2 and ends at next_timer.
; In:  ar0 the timer, r0 its action, ar1 the top task, ar2 the running one
; Out: to the action, r2 the rest of the chain, and the flags of a task's level against the top one's
fire_timer:
        bud     r0
         ldi    *+ar0(LINK),r2
         ldi    *+ar0(TASK_LEVEL),r0
         cmpi   *+ar1(TASK_LEVEL),r0

; The action that makes a task ready. One that preempts needs no queue and no search.
release_task:
        blsat   queue_release
         sti    ar1,*+ar0(LINK)
         sti    ar0,@top
         cmpi   0,r2
        .if     HANDLERS + GOVERNED == 0 ; else an earlier action may have queued a more urgent process
        bzaf    switch_task
        BEGIN_SWITCH
        .endif
        br      next_timer
queue_release:
        ENQUEUE

next_timer:
        lda     r2,ar0
        cmpi    0,r2
        bnzaf   fire_timer
         ldi    *+ar0(TIMER_ACTION),r0
         lda    @__surely_current,ar2
         lda    @top,ar1
        br      reschedule

; Takes the top task off the ready set until the first tick at or after a time. If that has come, it goes to the back
; of its level. Does not return.
; In:  ar0 the task, r0:r1 the time
suspend_until:
        ROUND_UP
        POP_TOP
        HOOK    ADAPTIVE, hold_back
        COMPARE_TICK r0
        ble     requeue
        .if     SOURCES + SLOTS
        ldi     @release_action,r1
        sti     r1,*+ar0(TIMER_ACTION)
        .endif
        call    arm_timer
        br      reschedule

; Puts a timer in the list, behind those of the same tick. Takes a step for each earlier tick that has timers.
; In:  ar0 the timer, r0 a tick that is 1 to 2^30 after the last
arm_timer:
        LAST_TICK r2
        ldi     @farthest,r1
        addi    r2,r1
        sti     r1,@last_timer+TIMER_DUE
        lda     @before_timers,ar2
        sti     r0,*+ar0(TIMER_DUE)
        stik    0,*+ar0(LINK)
find_place:
        subi3   *+ar1(TIMER_DUE),r0,r1
        cmpi    0,r1
        bgtaf   find_place
         ldiu   *+ar1(TIMER_LATER),r1
         lda    ar1,ar2
         lda    r1,ar1
        beqaf   join_chain
         lda    *+ar1(TIMER_LAST),ar2
         sti    ar0,*+ar1(TIMER_LAST)
         sti    ar0,*+ar2(LINK)
        sti     ar1,*+ar0(TIMER_LATER)
        sti     ar0,*+ar0(TIMER_LAST)
        sti     ar0,*+ar2(TIMER_LATER)
        lda     @timers,ar1
        subri   *+ar1(TIMER_DUE),r2
        sti     r2,@countdown
join_chain:
        rets

; Out: r0:r1 the time now
read_time:
        LAST_TICK r0
        lda     @tick_counter,ar1
        ldiu    0,r2
        ldi     *ar1,r1
        tstb    @tick_flag,iif          ; a tick that is still to be handled, perhaps since that read
        ldinz   *ar1,r1
        ldinz   1,r2
        addi    r2,r0
        ldi     r1,r2
        mpyuhi  @count_ns+1,r2
        mpyi    @count_ns,r1
        addi    r2,r1
        rets
