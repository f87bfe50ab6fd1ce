|| Each function of <parallel> has the value of its sequential twin, and is no stricter.
%include <parallel>

forever n = forever (n + 1)
square x = x * x

halves (a, b) = [(a, m), (m + 1, b)] where m = (a + b) div 2
is_point (a, b) = a = b

main = lay [show (par (error "unneeded") 1),
            show (par (forever 0) 2),
            show (parap square 3),
            show (parmap square [1..6]),
            show (take 3 (parmap square [1..])),
            show (# (parmap (error "unneeded") [1..500])),
            show (take 2 (parbuffer 8 (1 : 2 : error "unneeded"))),
            show (parbuffer 0 "abc"),
            show (chunks 2 [1..5]),
            show (take 2 (chunks 2 [1..])),
            show (parreduce (+) 0 [1..1000], parreduce (+) 7 []),
            parreduce (++) "" (map show [1..12]),
            show (divide_and_conquer is_point (square . fst) halves sum (1, 100))]
