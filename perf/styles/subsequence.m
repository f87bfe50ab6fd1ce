|| The longest common subsequence of two sequences of n symbols, a row of the table at a time.
symbols n k = [(i * i + k * i) mod 1009 mod 4 | i <- [1..n]]

next_row ys row x = 0 : cells 0 ys row
                    where
                    cells left [] above = []
                    cells left (y:rest) (corner:up:above)
                        = seq here (here : cells here rest (up:above))
                          where
                          here = corner + 1,   if x = y
                               = max2 left up, otherwise

complete row = seq (#row) row

common xs ys = last (foldl step (rep (#ys + 1) 0) xs)
               where step row x = complete (next_row ys row x)

main = show (common (symbols n 3) (symbols n 11)) ++ "\n"
       where n = numval ($*!1)
