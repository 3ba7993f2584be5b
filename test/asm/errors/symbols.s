# Symbols and expressions.
start:  j       strat               #! strat | strat is not defined | did you mean start?
        j       Start               #! Start | not defined | case-sensitive
start:  nop                         #! start | already defined at symbols.s:2
        j       3b                  #! 3b | no label 3: above
3:      j       4f                  #! 4f | no label 4: below
9lives: nop                         #! 9lives | cannot be a label
        .equ    start, 1            #! start | already defined
        .equ    rns.bits, 1         #! rns.bits | built-in constant
        .equiv  once, 1
        .equiv  once, 2             #! once | already defined
        .equ    t0, t1              #! t0 | already the name of a register
        .equ    count, t0
        li      a0, count + 1       #! count | names a register
        addi    cuont, count, 1     #! cuont | none named cuont | did you mean count?
        addi    early, a0, 1        #! early | none named early | above its first use
        .equ    early, t1
        .equ    a, b + 1
        .equ    b, a + 1            #! a | a → b → a
        .word   1 / (2 - 2)         #! (2 - 2) | division by zero
        .word   1 << -1             #! -1 | cannot shift by -1
        .word   -8 >> 1             #! -8 >> 1 | must be from | divide to keep the sign
        .word   log2(0)             #! log2(0) | at least 1
        .word   invmod(6, 9)        #! invmod(6, 9) | 3 divides both
        .word   sqrt(4)             #! sqrt | not a function | choose from min
        .word   cos(1, 4)           #! cos(1, 4) | number of arguments | cos(k, n, scale)
        .word   modulus(3)          #! modulus(3) | no channel 3
        .word   1 +                 #! + | a value must follow +
        .word   1 ? 2               #! 2 | needs two values
        .word   "one"               #! "one" | is a string
        .word   'é'                 #! 'é' | more than one byte
        .word   toString            #! toString | not defined
        .zero   below               #! below | not known until later | symbols.s:34
        .equ    below, 4
        .zero   belwo               #! belwo | not defined | did you mean below?
        .equ    unused, nowhere     #! nowhere | not defined

# One mistake, however many lines depend on it.
        .equ    broken, 1 / 0       #! 0 | division by zero
        .equ    derived, broken + 1
        li      a0, derived
        addi    broken, a0, 1
        .word   a, b, unused
        .if     derived
inside: .equ    chosen, 1
        .endif
        .rept   broken
repeated:
        .endr
        .word   inside, chosen, repeated
