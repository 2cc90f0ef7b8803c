; What the kernel cannot go on from. It leaves the cause and the task where a debugger finds them, tells the system's
; handler, and halts with interrupts masked.

        .global _surely_fault, _surely_fault_task, __surely_halt
_surely_fault:  .word   0
_surely_fault_task: .word -1
fault_stack:    .word   boot_stack - 1
        .if     SYSTEM_HANDLER
fault_handler:  .word   __surely_handler_system
        .endif

; An interrupt that the model names nowhere.
stray_interrupt:
        MASK
        ldi     SURELY_STRAY_INTERRUPT,ar2
        ldi     -1,r2
        br      fault

; In:  ar2 the task whose guard is broken
overflow_at_switch:
        lda     ar2,ar0
; In:  ar0 the task whose guard is broken
stack_overflow:
        ldi     SURELY_STACK_OVERFLOW,ar2
        ldi     *+ar0(TASK_ID),r2
fault:
        sti     ar2,@_surely_fault
        sti     r2,@_surely_fault_task
        ldi     0,iie
        ldi     0,iif
        .if     SYSTEM_HANDLER
        lda     @fault_stack,sp
        push    r2
        push    ar2
        ldi     @fault_handler,r0
        ldpk    @__surely_data
        callu   r0
        .endif
__surely_halt:
        br      __surely_halt
