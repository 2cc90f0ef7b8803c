; A video decoder whose load rises and falls. In every four seconds the scene is busy from 0.5 s to 2.5 s: a frame
; then takes 30 ms instead of 10 ms. Outside the first mode frames are half as large.
; The figures are for a 40 MHz clock and a 1 ms tick.

        .global _video_frame, _video_mode_changed, _video_mode, _video_changes, _video_stretch

TURNS_IN_1MS    .set    5000            ; of the four-cycle loop below

        .data
_video_mode:    .word   0
_video_changes: .word   0               ; how many it has been told of
_video_stretch: .word   0               ; the factor, in thousandths, at its last frame
scene_start:    .word   0

        .text
; void video_frame(void)
_video_frame:
        call    surely_stretch
        ldp     @_video_stretch
        sti     r0,@_video_stretch
        call    surely_now
        subi    @scene_start,r0
        cmpi    4000,r0
        blo     choose_load
        subi    4000,r0
        ldi     4000,r1
        addi    @scene_start,r1
        sti     r1,@scene_start
choose_load:
        subi    500,r0
        cmpi    2000,r0
        ldilo   30,r0
        ldihs   10,r0
        mpyi    TURNS_IN_1MS,r0
        ldi     @_video_mode,r1
        ldinz   -1,r1
        lsh     r1,r0
        lda     r0,ar0
decode:
        dbu     ar0,decode
        rets

; void video_mode_changed(int mode, int stretch). The kernel passes the mode in ar2 as well as on the stack.
_video_mode_changed:
        ldp     @_video_mode
        sti     ar2,@_video_mode
        ldi     @_video_changes,r0
        addi    1,r0
        sti     r0,@_video_changes
        rets
