{-# LANGUAGE BangPatterns #-}
import Data.List (foldl')
import System.Environment

data Tree = Tip | Node !Int !Tree !Int !Tree

height Tip = 0
height (Node h _ _ _) = h

node l k r = Node (1 + max (height l) (height r)) l k r

balance l k r | height l > height r + 1 = leanRight l k r
              | height r > height l + 1 = leanLeft l k r
              | otherwise = node l k r

leanRight (Node _ a x b) k r | height a >= height b = node a x (node b k r)
                             | Node _ c y d <- b = node (node a x c) y (node d k r)
leanLeft l k (Node _ a x b) | height b >= height a = node (node l k a) x b
                            | Node _ c y d <- a = node (node l k c) y (node d x b)

insert :: Tree -> Int -> Tree
insert Tip !x = Node 1 Tip x Tip
insert t@(Node _ l k r) x | x < k = balance (insert l x) k r
                          | x > k = balance l k (insert r x)
                          | otherwise = t

has :: Tree -> Int -> Bool
has Tip !_ = False
has (Node _ l k r) x | x < k = has l x
                     | x > k = has r x
                     | otherwise = True

key :: Int -> Int
key i = (i * i * 7 + i * 13) `rem` 200003

main = getArgs >>= \[s] ->
  let n = read s
      t = foldl' insert Tip (map key [1..n])
  in print (height t, length [i | i <- [1..n], has t (key (i + n) + 1)])
