|| Counts the words of some files, or of standard input, and lists the ten commonest.
||
||     prun examples/wordcount.m docs/*.md
||
|| The text is read as it is needed and cut into batches of lines, so a file of any size fits in
|| memory. The batches are counted in parallel, and their tallies are added up in order.

%include <map>

tally == mapping [char] num

words :: [char] -> [[char]]
words text = [],                          if start = []
           = map lower word : words rest, otherwise
             where
             start = dropwhile ((~) . letter) text
             word  = takewhile letter start
             rest  = dropwhile letter start

lower :: char -> char
lower c = decode (code c + 32), if 'A' <= c <= 'Z'
        = c,                    otherwise

batches :: num -> [*] -> [[*]]
batches n [] = []
batches n xs = take n xs : batches n (drop n xs)

count :: [[char]] -> tally
count batch = mfromlistwith (+) [(word, 1) | line <- batch; word <- words line]

total :: tally
total = foldl (munionwith (+)) mempty (map count (batches 2000 input))

input :: [[char]]
input = lines $-,                            if tl $* = []
      = concat (map (lines . read) (tl $*)), otherwise

main :: [char]
main = lay (summary : [rjustify 10 (show (-n)) ++ "  " ++ word | (n, word) <- take 10 ranking])
       where
       summary = show (sum (mvalues total)) ++ " words, " ++ show (msize total) ++ " different"
       ranking = sort [(-n, word) | (word, n) <- mtolist total]
