# Data and section directives, which must give the same bytes as GNU as.
        .file   "data.c"
        .option nopic
        .section .text.startup, "ax", @progbits
        .globl  main
        .type   main, @function
main:   la      a0, greeting
        lw      a2, counter
        .align  4
        sw      a2, scratch, t0
        .byte   1, 2
        .balign 4, 0xee
        .balign 16
        .size   main, . - main

        .data
table:  .byte   -128, 255, 'a', '\n', '#', ';', ',', '"'
        .section .rodata
greeting:
        .string "a: \"b\", c # d ; e // f /* g */"
        .equ    greeting_size, . - greeting
        .ascii  "\x41\101\0\t\\", "naïve"
        .balign 4
        .data
        .half   -32768, 65535
        .word   -0x80000000, 0xffffffff, ., ., table, greeting, scratch, end - table
        .byte   1
        .word   0x01020304
        .quad   -2, 0x123456789abcdef0
        .p2align 3
counter:
        .space  3, 7
        .fill   3, 2, 0x1234
        .fill   2, 8, -1
        .fill   2
        .balign 16, , 2
        .pushsection .bss
scratch: .zero  12
        .popsection
        .asciz  "x", "y"
end:
        .section .text.startup
        li      a1, greeting_size
        .balign 16
