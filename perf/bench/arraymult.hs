import Control.Parallel.Strategies
import Data.Array.Unboxed
import System.Environment

type Matrix = Array Int (UArray Int Int)

tabulate :: Int -> (Int -> Int -> Int) -> Matrix
tabulate n f = listArray (0, n-1) (map row [0..n-1] `using` parListChunk 4 rseq)
  where row i = listArray (0, n-1) [f i j | j <- [0..n-1]] :: UArray Int Int
{-# INLINE tabulate #-}

matrix :: Int -> Int -> Matrix
matrix n k = tabulate n (\i j -> (i*j + k*i + j) `rem` 17)

multiply :: Int -> Matrix -> Matrix -> Matrix
multiply n a b = tabulate n (\i j -> sum [a ! i ! k * b ! k ! j | k <- [0..n-1]])

main = getArgs >>= \[s] -> let n = read s in
  print (sum (map (sum . elems) (elems (multiply n (matrix n 3) (matrix n 5)))))
