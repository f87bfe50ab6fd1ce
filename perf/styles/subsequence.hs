{-# LANGUAGE BangPatterns #-}
import Data.List (foldl')
import System.Environment

symbols :: Int -> Int -> [Int]
symbols n k = [(i * i + k * i) `rem` 1009 `rem` 4 | i <- [1..n]]

nextRow :: [Int] -> [Int] -> Int -> [Int]
nextRow ys row !x = 0 : cells 0 ys row
  where cells !_ [] _ = []
        cells left (y:rest) (corner:above@(up:_)) = here : cells here rest above
          where !here | x == y = corner + 1
                      | otherwise = max left up

complete row = length row `seq` row

common xs ys = last (foldl' (\row x -> complete (nextRow ys row x)) (replicate (length ys + 1) 0) xs)

main = getArgs >>= \[s] -> let n = read s in print (common (symbols n 3) (symbols n 11))
