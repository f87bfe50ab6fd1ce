|| Searches a collection of DNA sequences for the one most like a probe, and shows how they line up.
||
||     prun examples/align.m 400
||
|| The argument is the size of the collection. The sequences are random, but one holds a damaged
|| copy of the probe. The measure is Smith and Waterman's, by dynamic programming: its table is a
|| lazy list of rows, so finding a score keeps one row at a time. Each sequence is scored in
|| parallel.

%include <random>

dna == [char]

gap :: num
gap = -4

reward :: char -> char -> num
reward a b = 2,  if a = b
           = -3, otherwise

|| Column j of row i is the best score of any alignment that ends after i letters of xs and j of ys.
table :: dna -> dna -> [[num]]
table xs ys = scan next_row (0 : [0 | y <- ys]) xs
              where
              next_row above x = scan (next_cell x) 0 (zip3 ys above (tl above))
              next_cell x left (y, diagonal, up)
                  = max2 0 (max2 (diagonal + reward x y) (max2 left up + gap))

score :: dna -> dna -> num
score xs ys = max (map max (table xs ys))

|| Walks back through the table from its greatest entry. A gap is shown as '-'.
alignment :: dna -> dna -> [(char, char)]
alignment xs ys
    = reverse (back last_i last_j)
      where
      t = table xs ys
      (best, last_i, last_j) = max [(s, i, j) | (i, row) <- zip2 [0..] t; (j, s) <- zip2 [0..] row]
      back i j = [],                         if t!i!j = 0
               = (x, y) : back (i-1) (j-1),  if t!i!j = t!(i-1)!(j-1) + reward x y
               = (x, '-') : back (i-1) j,    if t!i!j = t!(i-1)!j + gap
               = ('-', y) : back i (j-1),    otherwise
                 where
                 x = xs!(i-1)
                 y = ys!(j-1)

|| The data

random_dna :: num -> num -> dna
random_dna length key = ["ACGT" ! n | n <- take length (randomints 0 3 (seed key))]

probe :: dna
probe = random_dna 70 0

|| Loses one letter in 20, and has one in 20 replaced by two.
damaged :: dna -> dna
damaged xs = concat (map2 copy xs (randomints 1 20 (seed (-1))))
             where
             copy x 1 = ""
             copy x 2 = "GA"
             copy x n = [x]

count :: num
count = numval ($*!1), if #$* > 1
      = 400,           otherwise

sequence :: num -> dna
sequence i = take 700 noise ++ damaged probe ++ drop 700 noise, if i = count * 2 div 3 + 1
           = noise,                                             otherwise
             where noise = random_dna 2000 i

main :: [char]
main = lay ["sequence " ++ show winner ++ " scores " ++ show best,
            map fst pairs, map bond pairs, map snd pairs]
       where
       (best, winner) = max [(score probe (sequence i), i) | i <- [1..count]]
       pairs          = alignment probe (sequence winner)
       bond (x, y)    = '|', if x = y
                      = ' ', otherwise
