|| Sets sudoku puzzles, and prints the one with the fewest clues beside its solution.
||
||     prun examples/sudoku.m 100
||
|| The argument is how many to set. Each starts as a random full grid, and loses clues for as long
|| as it has just one solution. The solver gives a lazy list of all solutions, so asking whether
|| there is a second searches no further than that.

%include <bits>
%include <random>

cell ::= Cell num num num || row, column and box
clue == (cell, num)
gap  == (cell, num)       || bit d of the number is set if digit d may still go there

cells :: [cell]
cells = [Cell r c (r div 3 * 3 + c div 3) | r, c <- [0..8]]

sees :: cell -> cell -> bool
sees (Cell r c b) (Cell r' c' b') = r = r' \/ c = c' \/ b = b'

|| The gaps that are left once a digit is written in.
write :: [gap] -> clue -> [gap]
write gaps (here, d) = [(there, narrow there options) | (there, options) <- gaps; there ~= here]
                       where narrow there options = clearbit options d, if sees here there
                                                  = options,            otherwise

|| Every way to fill the gaps, trying the digits in this order, and the tightest gap first.
fillings :: [num] -> [gap] -> [[clue]]
fillings digits []   = [[]]
fillings digits gaps = [(here, d) : rest | d <- digits; testbit options d;
                                           rest <- fillings digits (write gaps (here, d))]
                       where
                       (here, options) = foldl1 tighter gaps
                       tighter a b     = b, if bitcount (snd b) < bitcount (snd a)
                                       = a, otherwise

solutions :: [num] -> [clue] -> [[clue]]
solutions digits clues = map (clues ++) (fillings digits (foldl write empty clues))
                         where empty = [(here, 2^10 - 2) | here <- cells]

puzzle :: generator -> [clue]
puzzle g = foldl thin full (shuffle (substream g 0) full)
           where
           full = hd (solutions (shuffle (substream g 1) [1..9]) top_row)
           top_row = zip2 cells (shuffle (substream g 2) [1..9])

|| Takes a clue away, unless that would allow a second solution.
thin :: [clue] -> clue -> [clue]
thin clues c = fewer, if tl (solutions [1..9] fewer) = []
             = clues, otherwise
               where fewer = clues -- [c]

picture :: [clue] -> [[char]]
picture clues = [concat [' ' : mark here | here <- take 9 (drop (9 * r) cells)] | r <- [0..8]]
                where mark here = hd ([show d | (there, d) <- clues; there = here] ++ ["."])

count :: num
count = numval ($*!1), if #$* > 1
      = 100,           otherwise

main :: [char]
main = show size ++ " clues\n" ++ lay (map2 beside (picture best) (picture answer))
       where
       (size, best) = min [(#p, p) | i <- [1..count]; p <- [puzzle (seed i)]]
       answer       = hd (solutions [1..9] best)
       beside a b   = a ++ "    " ++ b
