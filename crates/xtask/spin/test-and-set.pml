/* The gallery's test-and-set lock, for N processes. The assertion is its check `mutex`. */
bool held;
byte inside;

active [N] proctype worker() {
  do
  :: break
  :: true ->
     do
     :: atomic { !held; held = true; inside++; assert(inside == 1) }; break
     :: held
     od;
     atomic { inside--; held = false }
  od;
end: false
}
