|| Estimates the chance that a random walk on a lattice comes back to its start within 1,000 steps,
|| in one to five dimensions. Polya proved that, given for ever, it is certain to in one or two
|| dimensions, but not in more.
||
||     prun examples/montecarlo.m 10000
||
|| The argument is the number of walks. Each has its own stream of random numbers, so they run in
|| parallel, and the estimate is the same on any number of threads.

%include <random>

point == [num]

|| There are two directions along each axis.
move :: point -> num -> point
move (x:xs) 0         = x + 1 : xs
move (x:xs) 1         = x - 1 : xs
move (x:xs) direction = x : move xs (direction - 2)

returns :: num -> generator -> bool
returns dimensions g = member (take 1000 (tl path)) start
                       where
                       start = rep dimensions 0
                       path  = scan move start (randomints 0 (2 * dimensions - 1) g)

|| The share of walks that return, and its standard error.
estimate :: num -> (num, num)
estimate dimensions = (share, sqrt (share * (1 - share) / walks))
                      where
                      share = #[i | i <- [1..walks]; returns dimensions (substream g i)] / walks
                      g     = seed dimensions

walks :: num
walks = numval ($*!1), if #$* > 1
      = 10000,         otherwise

main :: [char]
main = lay [show d ++ "D  " ++ text (estimate d) | d <- [1..5]]
       where text (share, margin) = showfloat 3 share ++ " +- " ++ showfloat 3 margin
