{-# LANGUAGE BangPatterns #-}
import System.Environment

data Tree a = Leaf a | Fork (Tree a) (Tree a)
data Outcome a = Outcome a !Int
newtype State a = State { run :: Int -> Outcome a }

instance Functor State where fmap f m = m >>= pure . f
instance Applicative State where
  pure x = State (Outcome x)
  f <*> x = f >>= (<$> x)
instance Monad State where
  m >>= f = State (\s -> case run m s of Outcome x next -> run (f x) next)

random :: State Int
random = State (\s -> Outcome (s `rem` 1000) ((s * 48271) `rem` 2147483647))

grow :: Int -> State (Tree Int)
grow 0 = Leaf <$> random
grow d = do l <- grow (d-1); Fork l <$> grow (d-1)

weight :: Tree Int -> Int
weight (Leaf x) = x
weight (Fork l r) = weight l + 2 * weight r

rounds :: Int -> Int -> State Int
rounds 0 !total = pure total
rounds n total = grow 10 >>= \t -> rounds (n-1) ((total + weight t) `rem` 1000000007)

main = getArgs >>= \[n] -> case run (rounds (read n) 0) 1 of Outcome x _ -> print x
