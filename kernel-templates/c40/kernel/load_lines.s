; Stand-ins for reservations that name neither a source nor an entry. Each takes the interrupt of a DMA channel, which
; `surely run` raises once a period and a board never does. A long one is burnt in pieces, raising its own interrupt
; again after each, so that no tick is lost.

; Defines the handler of one. Its record follows, as `label`_record.
        .macro  LOAD_HANDLER label
\label:
        PUSH_STATUS
        PUSH_SCRATCH \label\()_address
        br      burn_piece
\label\()_address: .word \label\()_record
        .endm

; In:  ar0 the record, ar2 the running task. Does not return.
burn_piece:
        lda     *+ar0(LOAD_PASSES),ar1
        ldi     *+ar0(LOAD_PIECES_LEFT),r0
        subi    1,r0
        ldiz    *+ar0(LOAD_PIECES),r0
        ldiu    0,r1
        ldinz   *+ar0(LOAD_FLAG),r1
        sti     r0,*+ar0(LOAD_PIECES_LEFT)
burn_pass:
        dbu     ar1,burn_pass
        brd     return_to_task
         or     r1,iif
         lda    ar2,ar0
         nop
