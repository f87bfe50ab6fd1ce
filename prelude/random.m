|| library: random numbers that depend only on the seed, and not on the order of evaluation.
||
|| A generator is a position in the stream of 62-bit words that a key names. Every draw takes one
|| position; one that needs more bits uses its word as the key of another stream.

%include "stdenv"
%include "forms"
%include "bits"
%export generator seed split substream randomfloat randomint randomnormal randomfloats randomints
        randomnormals shuffle

prim_fail :: [char] -> *
prim_random :: num -> num -> num

abstype generator
with seed :: num -> generator
     substream :: generator -> num -> generator
     draw :: (num -> *) -> generator -> (*, generator)
     draws :: (num -> *) -> generator -> [*]

generator == place
place ::= Place num! num!

seed n = Place (absorb 0 n) 0

|| Draws have the positions from 0 up, and substreams those below.
substream (Place key position) n = Place (absorb (prim_random key (-1 - position)) n) 0

draw convert (Place key position) = (convert (prim_random key position), Place key (position + 1))

draws convert (Place key position) = [convert (prim_random key i) | i <- [position..]]

|| A new key from an old one and an integer of any size.
absorb :: num -> num -> num
absorb key n = prim_fail (complaint "a seed must be an integer, not " n), if ~integer n
             = prim_random key n,                                         if bitlength n <= 60
             = absorb (prim_random key (n mod 2^60)) (shiftr n 60),       otherwise

split :: generator -> (generator, generator)
split g = (substream g 0, substream g 1)

randomfloat, randomnormal :: generator -> (num, generator)
randomfloat g  = draw uniform g
randomnormal g = draw normal g

randomint :: num -> num -> generator -> (num, generator)
randomint least most g = draw (between least most) g

randomfloats, randomnormals :: generator -> [num]
randomfloats g  = draws uniform g
randomnormals g = draws normal g

randomints :: num -> num -> generator -> [num]
randomints least most g = draws (between least most) g

shuffle :: generator -> [*] -> [*]
shuffle g xs = [x | (word, i, x) <- sort (zip3 (draws id g) [0..] xs)]

uniform, normal :: num -> num
uniform word = shiftr word 9 / 9007199254740992.0

|| The Box-Muller transform.
normal word = sqrt (-2 * log (1 - uniform word)) * cos (2 * pi * uniform (prim_random word 0))

between :: num -> num -> num -> num
between least most word
    = prim_fail "the bounds of a random integer must be integers, the lesser first",
      if ~integer count \/ count < 1
    = least + below count word, if count <= 0x1000000000000000
    = least + foldl extend 0 [0..bitlength count div 62 + 1] mod count, otherwise
      where
      count         = most - least + 1
      extend high i = shiftl high 62 + prim_random word i

|| A word in the last, incomplete run of `count` would favour the low results.
below :: num -> num -> num
below count word = result,                           if word - result - 1 <= largest - count
                 = below count (prim_random word 0), otherwise
                   where
                   result  = word mod count
                   largest = 0x3fffffffffffffff
