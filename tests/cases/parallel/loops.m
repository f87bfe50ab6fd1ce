|| Loops that other workers run ahead of give what they would alone: floats are added in order, a
|| sum that turns to floats half way goes on, and a loop ends where it should.
work n = go n 200
         where go a 0 = a
               go a k = go ((a * 31 + k) mod 1000003) (k - 1)

until_found a []    = a
until_found a (x:r) = a, if x = 700
                    = until_found (a + work x) r, otherwise

weighted i a []    = a
weighted i a (x:r) = weighted (i + 1) (a + i * work (x + i)) r

turning x y = work (x + y),     if x < 40
            = work (x + y) / 3, otherwise

main = lay [show (sum [1 / (work x + 1) | x <- [1..2000]]),
            show (sum [turning x y | x <- [1..80]; y <- [1..20]]),
            show (sum (map2 (*) (map work [1..900]) [1..])),
            show (sum [work x | x <- [1000,997..1]]),
            show (until_found 0 ([1..700] ++ error "beyond the end")),
            show (weighted 1 0 [1..500]),
            show (max [(work x mod 1000, x) | x <- [1..800]]),
            show (min [(x, error "unneeded" + work x) | x <- [1..300]] $first 0)]
first (a, b) c = a + c
