; The two halves of a receiver, joined by a ring of words. Each index has one writer, so they need no lock.

RING_WORDS      .set    256
FIFO_WORDS      .set    8
INPUT_LEVEL     .set    1E00h
HEADER          .set    7E00h
MOST_WORDS      .set    100             ; for one job, which keeps it within its wcet

        .global _queue_words, _parse_packets, _packets, _bad_words, _lost_words
        .bss    ring, RING_WORDS
        .bss    written, 1
        .bss    taken, 1
        .bss    wanted, 1               ; of the packet in hand, its sum included; 0 between packets
        .bss    sum, 1
        .bss    _packets, 1
        .bss    _bad_words, 1           ; outside any packet, or a wrong sum
        .bss    _lost_words, 1          ; the ring was full

        .data
port:           .word   100040h
ring_start:     .word   ring

        .macro  COUNT variable
        ldi     @\variable,r0
        addi    1,r0
        sti     r0,@\variable
        .endm

        .text

; The interrupt's handler. It takes one FIFO's worth at most, however fast the sender is.
_queue_words:
        lda     @port,ar0
        lda     @ring_start,ar1
        lda     FIFO_WORDS-1,ar2
next_input:
        ldi     *ar0,r0
        tstb    INPUT_LEVEL,r0
        retsz
        ldi     @written,ir0
        addi3   1,ir0,r1
        and     RING_WORDS-1,r1
        ldi     *+ar0(1),r2
        cmpi    @taken,r1
        beq     ring_full
        sti     r2,*+ar1(ir0)
        sti     r1,@written
input_done:
        dbu     ar2,next_input
        rets
ring_full:
        COUNT   _lost_words
        br      input_done

; The receiving task's job.
_parse_packets:
        lda     @ring_start,ar1
        lda     MOST_WORDS-1,ar2
next_word:
        ldi     @taken,ir0
        cmpi    @written,ir0
        retseq
        ldi     *+ar1(ir0),r2
        addi    1,ir0
        and     RING_WORDS-1,ir0
        sti     ir0,@taken
        ldi     @wanted,r1
        bz      header
        subi    1,r1
        sti     r1,@wanted
        bz      last_word
        addi    @sum,r2
        sti     r2,@sum
word_done:
        dbu     ar2,next_word
        rets
header:
        subi    HEADER-1,r2
        cmpi    256,r2
        bhi     bad_word
        sti     r2,@wanted
        stik    0,@sum
        br      word_done
last_word:
        cmpi    @sum,r2
        bne     bad_word
        COUNT   _packets
        br      word_done
bad_word:
        COUNT   _bad_words
        br      word_done
