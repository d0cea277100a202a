/* The gallery's filter lock, for N processes. The assertion is its check `mutex`, and Spin checks
   indices and end states by itself. The formula is `entry.fair`, for the first process alone. */
byte level[N], victim[N], inside;

active [N] proctype worker() {
  byte l, other;
  do
  :: break
  :: l = 1;
trying:
     do
     :: l < N ->
        level[_pid] = l;
        victim[l] = _pid;
        do
        :: atomic { other == _pid; other++ }
        :: atomic { other != _pid && other < N && level[other] < l; other++ }
        :: other != _pid && other < N && level[other] >= l ->
           if
           :: atomic { victim[l] != _pid; other++ }
           :: victim[l] == _pid
           fi
        :: atomic { other == N; other = 0; l++ }; break
        od
     :: atomic { l == N; l = 0; inside++; assert(inside == 1) }; break
     od;
entered:
     atomic { inside--; level[_pid] = 0 }
  od;
end: false
}

ltl entry { [] (worker[0]@trying -> <> worker[0]@entered) }
