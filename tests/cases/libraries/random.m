|| the bounds are at least four standard deviations wide
%include <random>
n = 4000
g = seed 42
mean xs = sum xs / #xs
near want margin x = abs (x - want) < margin
floats h = take n (randomfloats h)
correlation h k = mean (map2 (*) (centred h) (centred k)) where centred = map (subtract 0.5) . floats
dice = take n (randomints 1 6 g)
normals = take n (randomnormals g)
(first, next) = randomint 1 6 g
main = lay [show (near 0.5 0.02 (mean (floats g)), 0 <= min (floats g), max (floats g) < 1),
            show [near (n / 6) 100 (#(filter (= face) dice)) | face <- [1..6]],
            show (near 0 0.07 (mean normals), near 1 0.1 (mean (map (^ 2) normals))),
            show [near 0 0.006 (correlation g h) | h <- [seed 43, fst (split g), substream g (2^80), next]],
            show [near 0.5 0.02 (mean (take n (randomints 0 top g)) / top) | top <- [2^60 - 1, 3 * 2^60, 10^40]],
            show ((first : take 9 (randomints 1 6 next)) = take 10 dice, fst (randomfloat g) = hd (floats g)),
            show (sort (shuffle g [1..50]) = [1..50], shuffle g [1..50] = [1..50], take 2 (randomints 7 7 g)),
            show (take 4 (randomints 0 999999 g))]
