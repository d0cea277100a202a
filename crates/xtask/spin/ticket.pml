/* The gallery's ticket lock, for N processes and with 8 numbers. The assertion is its check `mutex`. */
#define K 8
byte next, serving, inside;

active [N] proctype worker() {
  byte ticket;
  do
  :: break
  :: atomic { ticket = next; next = (next + 1) % K };
     atomic { serving == ticket; inside++; assert(inside == 1) };
     atomic { inside--; serving = (ticket + 1) % K; ticket = 0 }
  od;
end: false
}
