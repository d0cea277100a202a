/** Positive cut-off 2. */
export const pair = `start idle
register 0
target done

idle -> idle : W(0)
idle -> half : R(0)
half -> idle : W(1)
half -> done : R(1)
`;

/** Negative cut-off 1. */
export const stuck = "start a\nregister 0\ntarget c\n\na -> b : W(1)\na -> c : R(0)\n";

/** The fragment of a protocol that no machine analyses in the time of a test. */
export const tooHard = "example=counter&n=26";

/** Its answer depends on whether two counts are equal, so it is checked size by size. */
export const undecided = `start a
register x = 0, y = 0
target done
objective all

a -> left : R(x: 0) W(x: 1)
a -> right : R(x: 1) W(x: 0)
left -> done : R(y: 0) W(y: 1)
right -> done : R(y: 1) W(y: 0)
`;
