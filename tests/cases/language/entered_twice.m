|| Each function is recursive and lazy in x, and enters it twice in a way of its own. A thunk that
|| was not updated would be a black hole the second time.
work n = n,                 if n < 2
       = work (n - 1) + 1, otherwise
pick 0 a b = a
pick 1 a b = b
pick n a b = pick (n - 2) a b

again 0 x = x + x
again 1 x = 0
again n x = again (n - 2) x

as_two 0 x = both 2 x x
as_two 1 x = 0
as_two n x = as_two (n - 2) x
both 0 a b = pick 0 a 0 + pick 1 0 b
both 1 a b = 0
both n a b = both (n - 2) a b

in_guard 0 x = 0, if pick 0 x 0 < 0
             = pick 2 x 0, otherwise
in_guard 1 x = 0
in_guard n x = in_guard (n - 2) x

in_closure 0 x = map (pick 0 x) [1, 2, 3]
in_closure n x = in_closure (n - 1) x

in_field 0 x = [x]
in_field n x = in_field (n - 1) x

in_thunks 0 x = both 2 (work x) (work x + 1)
in_thunks 1 x = 0
in_thunks n x = in_thunks (n - 2) x

in_cycle 0 x = take 3 xs where xs = x : map (+ x) xs
in_cycle n x = in_cycle (n - 1) x

each_turn 0 x = 0
each_turn n x = pick n x 0 + each_turn (n - 1) x

main = lay [ show (again k (work 3)), show (as_two k (work 4)), show (in_guard k (work 5)),
             show (in_closure k (work 6)), show (held ++ held), show (in_thunks k (work 8)),
             show (in_cycle k (work 9)), show (each_turn k (work 10)) ]
       where
       k = 2 + 2 * # $*
       held = in_field k (work 7)
