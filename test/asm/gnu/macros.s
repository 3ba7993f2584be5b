# Macros, repetitions and conditions, which must give the same words as GNU as.
        .macro  bump register, by=1
        addi    \register, \register, \by
        .endm
        bump    a0
        bump    a1, -4
        BUMP    a2 8
        bump    by=3, register=a3
        bump    a4, 1 + 2

        .macro  spin count:req
        li      t0, \count
spin\@: bump    t0, -1
        bnez    t0, spin\@
        .word   \@
        .endm
        spin    3
        spin    5000

        .macro  countdown n
        .if     \n == 0
        .exitm
        .endif
        .word   \n
        countdown (\n - 1)
        .endm
        countdown 5

        .macro  words first, others:vararg
        .word   \first
        .ifnb   \others
        words   \others
        .endif
        .endm
        words   7, 8, 9

        .macro  message name, text
        .pushsection .rodata
\name\()_text: .string "\text"
        .popsection
        la      a0, \name\()_text
        .endm
        message hello, "hello, world"

        .macro  maker name, value
        .macro  \name
        .word   \value
        .endm
        .endm
        maker   six, 6
        six
        .purgem six
        maker   six, 66
        six

        .irp    register, s0, s1, s2
        .irpc   digit, 048
        sw      \register, \digit(sp)
        .endr
        .endr

        .set    k, 0
        .rept   4
        .if     k == 0
        .word   100
        .elseif k & 1
        .rept   k
        .word   k
        .endr
        .else
        .ifdef  missing
        this is never read
        .else
        .word   200
        .endif
        .endif
        .set    k, k + 1
        .endr

        .ifc    a0, a0
        .word   1
        .endif
        .ifnc   a0, a1
        .word   2
        .endif
        .ifeq   k - 4
        .word   3
        .endif
        .ifndef later
        .word   4
        .endif
later:
