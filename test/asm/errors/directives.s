# Data, sections and buffers.
        .byte   1
odd:    nop                         #! nop | 4-byte boundary | .align 2
        j       odd
        .data
first:  addi    a0, a0, 1           #! addi | is in .data | .text
        bnez    a0, first
        .data   0x10000000          #! 0x10000000 | too many operands
        .byte   256                 #! 256 | from -128 to 255
        .string "a\qb"              #! "a\qb" | \q is not an escape
        .string "\x100"             #! "\x100" | does not fit in a byte
        .string hello               #! hello | expected a string
        .zero   -1                  #! -1 | cannot be negative
        .balign 3                   #! 3 | power of two
        .align  17                  #! 17 | from 0 to 16
        .table  4, 8 / (2 - i)      #! (2 - i) | division by zero (at i = 2)
        .popsection                 #! .popsection | no .pushsection
        .error  "need ", 2 * 8, " bits" #! .error | need 16 bits
        .equ    lonely              #! .equ | too few operands | .equ NAME, VALUE

        .input  x, wrod             #! wrod | not an element type | did you mean word?
        .example x, 1, 2
        .output y, word, x.len, like=x
        .input  h, word, bit=8      #! bit | not a setting of .input | did you mean bits?
        .input  g, word, bits=33    #! 33 | from 1 to 32
        .input  key, byte, optional
        .example key, 256           #! 256 | from 0 to 255
        .example key, count=4       #! .example | go together
        .example kye, 1             #! kye | not an input declared above | key
        .output z, word, key.len, like=y2 #! y2 | not an input
        .output w, byte, key.len
        .example key, 1             #! key | comes after the size of key was used | move it above
        .input  key, byte           #! key | already defined
        .param  P, 1, min=0, min=1  #! min=1 | given twice
        .residues 4, ring           #! 4 | expected a name | .residues NAME, CELLS
