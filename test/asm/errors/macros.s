# An error in a body is reported once, at the body's line, and under the text that was written there.
        .macro  bump register, by=1
        addi    \register, \register, \by   #! \by | from -2048 to 2047, but it is 5000
        .endm
        bump    a0, 5000
        bump    a1, 5000
        .macro  late long_name
        addi    \long_name, a0, missing     #! missing | not defined
        .endm
        late    a0
        .rept   100
        addii   a0, a0, 1                   #! addii | unknown instruction
        .endr
        .rept   2
twice:  nop                                 #! twice | already defined | numeric label
        .endr

        bump    a0, 1, 2                    #! 2 | too many arguments | bump register, by
        bump    a0, step=2                  #! step=2 | no parameter step
        bump    a0, register=a1             #! register=a1 | given twice
        bmup    a0                          #! bmup | unknown instruction | did you mean bump?
        .macro  needy n:req
        li      a0, \m                      #! \m | not a parameter
        .endm
        needy   1
        needy                               #! needy | needs n
        .macro  bump                        #! bump | already defined at macros.s:2 | .purgem
        .endm

        .macro  ping
        pong
        .endm
        .macro  pong
        ping                                #! ping | ping calls itself: ping → pong → ping | .if
        .endm
        ping
        .endm                               #! .endm | no .macro
        .endr                               #! .endr | no .rept
        .exitm                              #! .exitm | outside any macro
        .else                               #! .else | no .if
        .if     1
        .else
        .elseif 1                           #! .elseif | after this condition's .else
        .endif
