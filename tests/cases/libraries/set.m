|| sets, and sets of sets; ordered insertion would take quadratic time without balancing
%include <set>
%include <map>
evens = sfromlist [0, 2..20]
thirds = sfromlist [18, 15..0]
large = sfromlist [1..20000]
main = lay [show (sintersect evens thirds, stolist (sdifference thirds evens), ssize (sunion evens thirds)),
            show (smin thirds, smax thirds, smember 9 thirds, smember 9 (sdelete 9 thirds)),
            show (stolist (smap (mod 3) evens), stolist (sfilter (> 15) evens), stolist (sinsert 1 (ssingle 1))),
            show (ssubset sempty evens, ssubset (sfromlist [6, 0]) thirds, ssubset thirds evens),
            show (ssize (sfromlist (map sfromlist ["abcd", "dcba", "badc", "abc"]))),
            show (mget (sfromlist "edcba") (msingle (sfromlist "abcde") True)),
            show (ssize (foldl (converse sdelete) large [1..19990]))]
