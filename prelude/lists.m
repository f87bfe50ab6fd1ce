|| The list functions whose meaning the optimiser knows (compiler/core/roles.def). It turns
|| pipelines of them into loops; these definitions serve where it does not.

%export flatmap flatmap_ahead append foldl foldr map2 range range_from range_by range_from_by

prim_seq :: * -> ** -> **

flatmap :: (* -> [**]) -> [*] -> [**]
flatmap f []     = []
flatmap f (x:xs) = append (f x) (flatmap f xs)

|| The same, where the optimiser has found that so much of the result is needed.
flatmap_ahead :: num -> (* -> [**]) -> [*] -> [**]
flatmap_ahead need f xs = flatmap f xs

append :: [*] -> [*] -> [*]
append []     ys = ys
append (x:xs) ys = x : append xs ys

foldl :: (* -> ** -> *) -> * -> [**] -> *
foldl op acc []     = acc
foldl op acc (x:xs) = prim_seq next (foldl op next xs)
                      where next = op acc x

foldr :: (* -> ** -> **) -> ** -> [*] -> **
foldr op end []     = end
foldr op end (x:xs) = op x (foldr op end xs)

map2 :: (* -> ** -> ***) -> [*] -> [**] -> [***]
map2 f xs ys = prim_seq xs (prim_seq ys (pair xs ys))
               where
               pair (a:as) (b:bs) = f a b : map2 f as bs
               pair as bs         = []

range :: num -> num -> [num]
range from to = [],                         if to < from
              = from : range (from + 1) to, otherwise

range_from :: num -> [num]
range_from from = prim_seq from (from : range_from (from + 1))

range_by :: num -> num -> num -> [num]
range_by step from to = [],                                    if past
                      = from : range_by step (from + step) to, otherwise
                        where
                        past = from < to, if step < 0
                             = to < from, otherwise

range_from_by :: num -> num -> [num]
range_from_by step from = prim_seq step (prim_seq from (from : range_from_by step (from + step)))
