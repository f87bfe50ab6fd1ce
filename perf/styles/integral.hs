import Control.Parallel.Strategies
import Data.List (foldl')
import System.Environment

simpson :: ([Double] -> [Double]) -> (Double -> Double) -> Double -> Double -> Int -> Double
simpson spread f a b n = h / 6 * foldl' (+) 0 (spread [panel (a + fromIntegral i * h) | i <- [0..n-1]])
  where h = (b - a) / fromIntegral n
        panel x = f x + 4 * f (x + h / 2) + f (x + h)
{-# INLINE simpson #-}

surface :: Double -> Double -> Double
surface x y = sqrt (1 + x*x + y*y) / (1 + x*y)

volume n = simpson (`using` parListChunk 20 rseq) slice 0 1 n
  where slice x = simpson id (surface x) 0 (1 + x) n

main = getArgs >>= \[n] -> print (floor (1e9 * volume (read n)) :: Int)
