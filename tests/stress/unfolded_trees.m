|| Workers unfold lazy trees that are far larger than the memory allowed. Nothing that waits for
|| them may keep the trees alive: a fold, a recursion, a comprehension, or a pair of calls.
rose ::= Rose num [rose]
fork ::= Tip num | Fork fork fork

rose_of 0 x = Rose x []
rose_of d x = Rose x [rose_of (d - 1) (x * 7 + k) | k <- [1..3]]
fork_of 0 x = Tip x
fork_of d x = Fork (fork_of (d - 1) (2 * x)) (fork_of (d - 1) (2 * x + 1))

folded (Rose x ts) = x mod 10 + sum (map folded ts)

looped (Rose x ts) = through (x mod 10) ts
through total []     = total
through total (t:ts) = through (total + looped t) ts

listed (Rose x ts) = [folded t | t <- ts]

paired (Tip x)    = x mod 10
paired (Fork l r) = paired l + paired r

main = lay [show (folded (rose_of 15 1)), show (looped (rose_of 15 2)),
            show (listed (rose_of 15 3)), show (paired (fork_of 24 1))]
