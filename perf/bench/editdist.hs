import Data.Array
import System.Environment

symbols :: Int -> Int -> Array Int Int
symbols n k = listArray (0, n-1) [(i*i `quot` k + i) `rem` 4 | i <- [1..n]]

distance :: Array Int Int -> Array Int Int -> Int
distance a b = table ! (m, n)
  where
    (m, n) = (length a, length b)
    table = listArray ((0, 0), (m, n)) [cell i j | i <- [0..m], j <- [0..n]] :: Array (Int, Int) Int
    cell i j | i == 0 || j == 0 = i + j
             | otherwise = min (table ! (i-1, j-1) + change)
                               (min (table ! (i-1, j)) (table ! (i, j-1)) + 1)
      where change = if a ! (i-1) == b ! (j-1) then 0 else 1

main = getArgs >>= \[s] -> let n = read s in print (distance (symbols n 7) (symbols n 11))
