%include <maths>
main = lay [show (map (showfloat 6) [tan 1, asin 1, acos 0.5, atan2 1 (-1), sinh 1, cosh 1, tanh 1]),
            show (map (showfloat 6) [log2 8, cbrt (-27), hypot 3 4, erf 1, gamma 5, loggamma 10]),
            show [map f [-2.5, -0.4, 0.49999999999999994, 2.5, 7] | f <- [ceiling, truncate, round]],
            show (gcd 12 (-18), gcd 0 0, gcd 0 (-5), gcd (6^40) (10^30), lcm 4 (-6), lcm 0 0),
            show (powmod 2 (10^20) 1000000007, powmod (-2) 3 5, powmod 3 (-2) 7, invmod 3 7, powmod 5 0 1),
            show (isqrt 99, isqrt (10^40), iroot 3 (-28), iroot (2^70) 5, iroot 1 9),
            show (filter isprime [-3..20], isprime (2^127 - 1), isprime 3215031751, map nextprime [-5, 2, 2^64]),
            show (factorial 0, factorial 25, factorial 300 = product [1..300], map (binomial 50) [-1, 0, 25, 51])]
