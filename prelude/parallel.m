|| library: parallelism by hand. docs/parallelism.md describes it.
||
|| Each function has the value of a sequential one. Sparks only speculate: one that fails, never
|| ends or is never needed changes nothing.

%include "lists"
%export par parap parmap parbuffer parreduce chunks divide_and_conquer

prim_seq :: * -> ** -> **
prim_fail :: [char] -> *
prim_spark, prim_dismiss :: * -> bool
prim_is_integer :: num -> bool
prim_workers :: num -> num

par :: * -> ** -> **
par offered result = prim_seq (prim_spark offered) result

parap :: (* -> **) -> * -> **
parap f x = par x (f x)

parmap :: (* -> **) -> [*] -> [**]
parmap f xs = parbuffer (16 * prim_workers 0) [f x | x <- xs]

|| The spine is walked by sparks too, so the list is no stricter than it was.
parbuffer :: num -> [*] -> [*]
parbuffer n xs = prim_fail "parbuffer needs an integer that is not negative", if ~is_count n 0
               = par leader (follow leader xs),                               otherwise
                 where leader = offer_first n xs

is_count :: num -> num -> bool
is_count n least = prim_is_integer n & n >= least

|| Sparks the first n elements, and gives the others.
offer_first :: num -> [*] -> [*]
offer_first 0 xs     = xs
offer_first n []     = []
offer_first n (x:xs) = par x (offer_first (n - 1) xs)

follow :: [*] -> [*] -> [*]
follow leader []     = []
follow leader (x:xs) = par next (x : follow next xs)
                       where next = offer_first 1 leader

chunks :: num -> [*] -> [[*]]
chunks n xs = prim_fail "chunks needs an integer above 0", if ~is_count n 1
            = split xs,                                    otherwise
              where
              split [] = []
              split ys = first n ys : split (after n ys)

first, after :: num -> [*] -> [*]
first 0 xs     = []
first n []     = []
first n (x:xs) = x : first (n - 1) xs
after 0 xs     = xs
after n []     = []
after n (x:xs) = after (n - 1) xs

|| The shape of the tree depends on the length alone, so floats round the same on any machine.
parreduce :: (* -> * -> *) -> * -> [*] -> *
parreduce op unit [] = unit
parreduce op unit xs = reduce (foldl count 0 xs) xs
                       where
                       count n x = n + 1
                       reduce 1 (y:ys) = y
                       reduce n ys     = par right (prim_seq left (op left right))
                                         where
                                         half  = n div 2
                                         left  = reduce half ys
                                         right = reduce (n - half) (after half ys)

divide_and_conquer :: (* -> bool) -> (* -> **) -> (* -> [*]) -> ([**] -> **) -> * -> **
divide_and_conquer is_small solve divide combine problem
    = conquer problem
      where
      conquer p = solve p,                             if is_small p
                = combine (parmap conquer (divide p)), otherwise
