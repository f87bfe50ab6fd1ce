|| A spark whose result is 0 still counts as promoted after the collector has put that in its frame.
fork ::= Tip num | Fork fork fork

tree 0 x = Tip x
tree d x = Fork (tree (d - 1) (2 * x)) (tree (d - 1) (2 * x + 1))

rare (Tip x)    = 1, if x mod 1000 = 0
                = 0, otherwise
rare (Fork l r) = rare l + rare r

main = show (rare (tree 13 1)) ++ "\n"
