|| Finds the primes of the form 2^p - 1, for p up to the argument.
||
||     prun examples/mersenne.m 5000
||
|| Integers have no limit on their size, so the test of Lucas and Lehmer is written just as it is
|| stated. Each result is printed as soon as it is known, while later exponents are tested in
|| parallel.

%include <maths>

|| For a prime p.
is_mersenne :: num -> bool
is_mersenne 2 = True
is_mersenne p = foldl step 4 [3..p] = 0
                where
                m        = 2^p - 1
                step s i = (s * s - 2) mod m

describe :: num -> [char]
describe p = "2^" ++ show p ++ " - 1 is prime, and has " ++ digits (#show (2^p - 1))
             where
             digits 1 = "1 digit"
             digits n = show n ++ " digits"

highest :: num
highest = numval ($*!1), if #$* > 1
        = 5000,          otherwise

main :: [char]
main = lay [describe p | p <- [2..highest]; isprime p; is_mersenne p]
