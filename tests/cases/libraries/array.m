|| lazy arrays: building, indexing, copying, comparing and showing
%include <array>
fibs = tabulate 91 fib
       where fib n = n, if n < 2
                   = at fibs (n-1) + at fibs (n-2), otherwise
paths = tabulate2 17 17 count
count i j = 1, if i = 0 \/ j = 0
          = at2 paths (i-1) j + at2 paths i (j-1), otherwise
letters = mkarray "abcde"
sizes = [0, 1, 2, 2047, 2048, 2049, 4097, 10000]
main = lay [show (at fibs 90, at2 paths 16 16),
            show (size letters, letters $at 4, elems (slice 1 3 letters), elems (slice 5 0 letters)),
            show (at (mkarray [undef, 2]) 1, size (tabulate 3 undef), at (amap (1 div) (mkarray [0, 1])) 1),
            show (elems (update letters [(0, 'x'), (4, undef), (4, 'z')]), elems letters),
            show (elems (accumulate (converse (:)) [] 3 (zip2 [2, 0, 2] "abc"))),
            show [elems (tabulate n id) = [0..n-1] = elems (stabulate n id) | n <- sizes],
            show (letters = tabulate 5 (decode . (97 +)), mkarray "b" < mkarray "aa", letters < amap id letters),
            show (tabulate2 2 2 (+), force (mkarray "a"))]
