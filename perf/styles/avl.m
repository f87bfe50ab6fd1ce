|| Inserts n pseudo-random keys into a balanced tree, and then looks as many up.
tree ::= Tip | Node num! tree! num! tree!

height Tip            = 0
height (Node h l k r) = h

node l k r = Node (1 + max2 (height l) (height r)) l k r

balance l k r = lean_right l k r, if height l > height r + 1
              = lean_left l k r,  if height r > height l + 1
              = node l k r,       otherwise

lean_right (Node h a x b) k r = node a x (node b k r), if height a >= height b
                              = twice b,               otherwise
                                where twice (Node g c y d) = node (node a x c) y (node d k r)
lean_left l k (Node h a x b)  = node (node l k a) x b, if height b >= height a
                              = twice a,               otherwise
                                where twice (Node g c y d) = node (node l k c) y (node d x b)

insert Tip x            = Node 1 Tip x Tip
insert (Node h l k r) x = balance (insert l x) k r, if x < k
                        = balance l k (insert r x), if x > k
                        = Node h l k r,             otherwise

has Tip x            = False
has (Node h l k r) x = has l x, if x < k
                     = has r x, if x > k
                     = True,    otherwise

key i = (i * i * 7 + i * 13) mod 200003

main = show (height t, #[i | i <- [1..n]; has t (key (i + n) + 1)]) ++ "\n"
       where
       n = numval ($*!1)
       t = foldl insert Tip (map key [1..n])
