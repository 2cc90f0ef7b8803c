; Execution-time statistics, in counts of timer 1. The block is _surely_statistics in tables.s; a task's TASK_TIMES
; points to its record there, or is 0.

; A job's time is TASK_USED plus how far its clock has come from TASK_BUDGET. These two keep that true when a clock has
; run out, and when the next one is not TASK_BUDGET. Both change only r2.
; In:  ar0 the task, r1 the clock that has run out
meter_spent:
        ldi     r1,r2
        subi    *+ar0(TASK_BUDGET),r2
        addi    *+ar0(TASK_USED),r2
        sti     r2,*+ar0(TASK_USED)
        rets

; In:  ar0 the task, r0 its next clock
meter_granted:
        ldi     *+ar0(TASK_BUDGET),r2
        subi    r0,r2
        addi    *+ar0(TASK_USED),r2
        sti     r2,*+ar0(TASK_USED)
        rets

; Adds the job that has just returned, whose registers are free.
; In:  ar0 the task
record_job:
        ldi     *+ar0(TASK_TIMES),r0
        retsz
        lda     @budget_counter,ar1
        lda     r0,ar2
        ldi     *+ar0(TASK_USED),r0
        subi    *+ar0(TASK_BUDGET),r0
        addi    *ar1,r0
        retsn                           ; it lost its clock with its locks

        ldi     *+ar2(TIMES_LONGEST),r1
        cmpi    r0,r1
        ldilo   r0,r1
        sti     r1,*+ar2(TIMES_LONGEST)
        ldi     *+ar2(TIMES_JOBS),r4
        addi    1,r4
        sti     r4,*+ar2(TIMES_JOBS)
        ldi     *+ar2(TIMES_SUM),r1
        ldi     *+ar2(TIMES_SUM+1),r3
        addi    r0,r1
        addc    0,r3
        sti     r1,*+ar2(TIMES_SUM)
        sti     r3,*+ar2(TIMES_SUM+1)

; The mean, from half the sum and a reciprocal that one step of Newton's method makes good to 23 bits.
        lsh     -1,r1
        float   r1,r5
        float   r3,r3
        mpyf    @two_to_the_31,r3
        addf    r5,r3
        float   r4,r4
        rcpf    r4,r5
        mpyf    r5,r4
        subrf   2.0,r4
        mpyf    r4,r5
        mpyf    r5,r3
        addf    r3,r3
        addf    0.5,r3
        fix     r3,r1
        sti     r1,*+ar2(TIMES_MEAN)

        negi    *+ar2(TIMES_SHIFT),r1
        lsh     r1,r0
        addi    TIMES_BINS,ar2
        cmpi    16,r0
        blo     count_in_bin

; The job lies beyond the last bin. The bins are widened by as many powers of two as that takes.
        float   r0,r3
        pushf   r3
        pop     r2
        lsh     -24,r2
        subri   3,r2                    ; minus that many
        lsh     r2,r0
        addi    r2,r1
        negi    r1,r1
        sti     r1,*-ar2(TIMES_BINS-TIMES_SHIFT)
        addi3   1,ar2,ar3
        ldi     1,r3
merge_bin:
        lsh3    r2,r3,ir0
        ldi     *ar3,r4
        stik    0,*ar3++
        cmpi    15,r3
        bltd    merge_bin
         addi   *+ar2(ir0),r4
         sti    r4,*+ar2(ir0)
         addi   1,r3

count_in_bin:
        addi    r0,ar2
        ldi     1,r0
        addi    *ar2,r0
        sti     r0,*ar2
        rets

; The job of the task in ar0 has overrun and may never end, so what it has used is kept as a lower bound. Keeps r1.
record_overrun:
        ldi     *+ar0(TASK_TIMES),r0
        retsz
        lda     r0,ar2
        ldi     *+ar0(TASK_USED),r0
        cmpi    *+ar2(TIMES_UNFINISHED),r0
        retsle
        sti     r0,*+ar2(TIMES_UNFINISHED)
        rets

two_to_the_31:  .word   1F000000h       ; as a float
