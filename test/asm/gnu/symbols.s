# Labels and symbols, which must give the same words as GNU as.
        .word   changing, sum
        .set    changing, 1
        .word   changing + later
        .set    changing, 2
        .word   changing + later
        .equ    sum, later + changing
        .set    changing, 3
later = 40

1:      j       1f
1:      j       1b
        beqz    a0, 10f ; nop ; 10: bnez a0, 1f
1: 2:   j       2b

        # Symbols may have the names of registers and functions.
        .equ    S1, 5
        .equ    r2, 6
        .equ    max, 8
        add     a0, a0, S1
        add     a0, a0, r2
        lw      a0, max(sp)
        lw      a0, 4 + max(sp)
        lw      a0, -max(sp)
        lw      a0, (max + 4)(sp)
        lw      a0, (sp)
        la      a0, x1
        lw      a0, r7
        j       gp
gp:
.Lsize: .word   .Lsize - gp, $dollar, with.dots
$dollar:
with.dots:
        .data
x1:     .word   1
r7:     .word   2
