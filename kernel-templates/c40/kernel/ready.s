; The ready set, at a cost that does not depend on how many tasks it holds.
;
; Tasks that have been chosen to run form a stack: `top` is the most urgent, and each links to the one that it
; preempted, down to the idle loop. All others wait in the queue of their level, and two tiers of bits find the most
; urgent queue. Only the top task ever leaves the set, so a lock's holder is always in the stack.

        .if     HANDLERS + SEMAPHORES + ADAPTIVE
; In:  ar0 a task to put at the back of its level. Keeps r1 and r2.
enqueue:
        ENQUEUE
        rets
        .endif

; Queues the task in ar0, which has left the stack, and goes on to reschedule.
requeue:
        ENQUEUE

; Moves the first queued task onto the stack if it is more urgent than the top, and goes on to `leave`.
reschedule:
        lda     @top,ar1
        lda     @best,ar2
        cmpi    *+ar1(TASK_LEVEL),ar2
        blsat   leave
         lda    *+ar2(QUEUE_HEAD),ar0
         sti    ar0,@top
         ldi    *+ar0(LINK),r0
        bnzd    leave
         sti    r0,*+ar2(QUEUE_HEAD)
         sti    ar1,*+ar0(LINK)
         lda    *+ar2(LEVEL_GROUP),ar1
; That emptied its level. The idle level's bit is never cleared, so neither search below comes up empty.
find_best:
        stf     r0,@saved_float
        ldi     *+ar1(GROUP_READY),r0
        andn    *+ar2(LEVEL_BIT),r0
        ldiu    0,r1
        ldiz    *+ar1(GROUP_BIT),r1
        sti     r0,*+ar1(GROUP_READY)
        sti     ar2,*+ar2(QUEUE_TAIL)
        xor     @ready_groups,r1
        sti     r1,@ready_groups
        float   r1,r0                   ; its exponent is the number of the highest bit
        stf     r0,@float_scratch
        lb3     @float_scratch,r1
        mpyi    GROUP_SIZE,r1
        addi    @first_group,r1
        lda     r1,ar1
        float   *+ar1(GROUP_READY),r0
        stf     r0,@float_scratch
        lb3     @float_scratch,r1
        mpyi    LEVEL_SIZE,r1
        addi    *+ar1(GROUP_LEVELS),r1
        sti     r1,@best
        ldf     @saved_float,r0
