|| Keeps a tree of 500 MB alive while lists that live just long enough to be promoted fill the rest
|| of the heap, so that the tree goes through several major collections. See perf/major.
tree ::= Leaf | Node tree num tree

build :: num -> num -> tree
build v 0 = Leaf
build v n = seq l (seq r (seq v (Node l v r)))
            where
            l = build (v+1) (n div 2)
            r = build (v+2) (n - 1 - n div 2)

size :: tree -> num
size Leaf         = 0
size (Node l v r) = size l + 1 + size r

churn :: num -> num
churn rounds = sum [size (build i 2000000) | i <- [1..rounds]]

main :: [char]
main = seq kept (show (churn 40, size kept)) ++ "\n"
       where kept = build 0 (500 * 2^20 div 32)
