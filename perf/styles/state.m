|| Labels the leaves of n trees with a random-number generator threaded through a state monad.
tree * ::= Leaf * | Fork (tree *) (tree *)
outcome * ::= Outcome * num!

return x state = Outcome x state
bind m f state = continue (m state)
                 where continue (Outcome x next) = seq next (f x next)

random state = Outcome (state mod 1000) ((state * 48271) mod 2147483647)

grow 0 = random $bind (return . Leaf)
grow d = grow (d-1) $bind right
         where right l = grow (d-1) $bind (return . Fork l)

weight (Leaf x)   = x
weight (Fork l r) = weight l + 2 * weight r

rounds 0 total = return total
rounds n total = grow 10 $bind next
                 where next t = seq sum' (rounds (n-1) sum')
                                where sum' = (total + weight t) mod 1000000007

answer (Outcome x state) = x

main = show (answer (rounds (numval ($*!1)) 0 1)) ++ "\n"
