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
