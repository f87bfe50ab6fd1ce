|| the style of the 1980s: `=` in the first column, bare guards, and a dialogue kept in order by seq
tally total input
= "so far " ++ show total ++ "\n" ++
  seq n (verdict ++ tally (total + n) rest), input ~= []
= "done\n"
  where
    (n, rest) = (numval (takewhile digit input), drop 1 (dropwhile digit input))
    verdict
    = "none\n", n = 0
    = "some\n", n < 10
    = "many\n"

subsets []     = [ [] ]
subsets (x:xs) = without ++ map (x:) without
                 where
                     without = subsets xs

main = tally (#(subsets [1..16])) $-
