|| Sorts pseudo-random numbers by splitting them three ways, and prints a checksum.
qsort []           = []
qsort (pivot:rest) = qsort (filter (< pivot) rest) ++ pivot : filter (= pivot) rest
                     ++ qsort (filter (> pivot) rest)

randoms 0 seed = []
randoms n seed = seed : randoms (n-1) (seed * 48271 mod 2147483647)
mix total x = (total * 31 + x) mod 1000000007

main = show (foldl mix 0 (qsort (randoms (numval ($*!1)) 1))) ++ "\n"
