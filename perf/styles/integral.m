|| A double integral by Simpson's rule on n by n panels: floats through higher-order functions.
simpson f a b n = h / 6 * sum [panel (a + i * h) | i <- [0..n-1]]
                  where
                  h       = (b - a) / n
                  panel x = f x + 4 * f (x + h / 2) + f (x + h)

surface x y = sqrt (1 + x*x + y*y) / (1 + x*y)

volume n = simpson slice 0 1 n
           where slice x = simpson (surface x) 0 (1 + x) n

main = show (entier (1e9 * volume (numval ($*!1)))) ++ "\n"
