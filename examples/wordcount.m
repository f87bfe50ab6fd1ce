|| Counts the words of some files, or of standard input, and lists the ten commonest.
||
||     prun examples/wordcount.m docs/*.md
||
|| The text is read a round at a time, so a file of any size fits in memory. Each round is cut into
|| pieces, which are counted in parallel. Reading is not, so this gains less from many cores than
|| the other examples.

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

|| Of about 8,000 characters each, and never cut inside a word.
pieces :: [char] -> [[char]]
pieces []   = []
pieces text = (take 8000 text ++ takewhile letter rest) : pieces (dropwhile letter rest)
              where rest = drop 8000 text

rounds :: [*] -> [[*]]
rounds [] = []
rounds xs = take 32 xs : rounds (drop 32 xs)

tally_of :: [char] -> tally
tally_of piece = mfromlistwith (+) [(word, 1) | word <- words piece]

|| Work that is done ahead of need never reads. So the length of the round is taken first, which
|| reads it.
add_round :: tally -> [[char]] -> tally
add_round before round = seq (#round) (foldl (munionwith (+)) before (map tally_of round))

total :: tally
total = foldl add_round mempty (rounds (pieces input))

input :: [char]
input = $-,                     if tl $* = []
      = lay (map read (tl $*)), otherwise

main :: [char]
main = lay (summary : [rjustify 10 (show (-n)) ++ "  " ++ word | (n, word) <- take 10 ranking])
       where
       summary = show (sum (mvalues total)) ++ " words, " ++ show (msize total) ++ " different"
       ranking = sort [(-n, word) | (word, n) <- mtolist total]
