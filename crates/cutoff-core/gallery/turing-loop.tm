// Counts in binary, and starts over when it overflows.
// It would halt if it met a 1 on its way back.
tape  x 0 0 x
start back

back, x -> add,  x, R
back, 0 -> back, 0, L
back, 1 -> halt, 1, S
add,  0 -> back, 1, L
add,  1 -> add,  0, R
add,  x -> back, x, L
