// Counts in binary, low bit first, until it overflows.
tape  x 0 0 x
start back

back, x -> add,  x, R
back, 0 -> back, 0, L
back, 1 -> back, 1, L
add,  0 -> back, 1, L
add,  1 -> add,  0, R
add,  x -> halt, x, S
