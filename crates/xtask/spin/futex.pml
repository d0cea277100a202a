/* The gallery's futex lock, for up to 8 processes. The assertion is its check `mutex`. */
byte state, inside;
/* A bit for each process that sleeps. */
byte asleep;

#define ENTER inside++; assert(inside == 1)

active [N] proctype worker() {
  byte other;
  if
  :: atomic { state == 0; state = 1; ENTER }
  :: state != 0 ->
     do
     :: atomic { state == 0; state = 2; ENTER }; break
     :: atomic { state != 0; state = 2 };
        if
        :: atomic { state == 2; asleep = asleep | (1 << _pid) };
           (asleep & (1 << _pid)) == 0
        :: state != 2
        fi
     od
  fi;
  inside--;
  if
  :: atomic { state != 2; state = 0 }
  :: atomic { state == 2; state = 0 };
     atomic {
       do
       :: asleep == 0 -> break
       :: asleep & (1 << other) -> asleep = asleep & ~(1 << other); break
       :: asleep >> (other + 1) -> other++
       od;
       other = 0
     }
  fi;
end: false
}
