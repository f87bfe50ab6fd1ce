|| mappings agree with sorted lists of pairs, and compare by content
%include <map>
keys step n = [i * step mod 211 | i <- [1..n]]
build ks = mfromlist [(k, k * k) | k <- ks]
model ks = [(k, k * k) | k <- sort (mkset ks)]
agree as bs = mtolist (munion a b) = model (as ++ bs) &
              mtolist (mintersect a b) = model (filter (member bs) as) &
              mtolist (mdifference a b) = model (filter ((~) . member bs) as) &
              foldr mdelete a bs = mdifference a b & msize a = #(model as)
              where (a, b) = (build as, build bs)
counts = mfromlistwith (+) [(c, 1) | c <- "mississippi"]
main = lay [show (and [agree (keys 37 m) (keys 101 n) | m, n <- [0, 1, 2, 9, 150, 400]]),
            show counts,
            show (mlookup 's' counts, mlookup 'x' counts, mfind 0 'x' counts, mget 'p' counts),
            show (mmin counts, mmax counts, mkeys counts, mvalues (mmap neg counts)),
            show (mkeys (mfilter (const (> 2)) counts), mmember 'm' counts, mmember 1 (msingle 1 undef)),
            show (mtolist (minsertwith (++) 1 "new" (minsert 1 "old" (msingle 1 "lost")))),
            show (mvalues (munionwith (-) (msingle 1 10) (msingle 1 3)), mvalues (mfromlist [(1, 2), (1, 3)])),
            show (build [1..50] = build [50, 49..1], build [1, 2] < build [1, 3], msingle 1 2 = msingle 1 3)]
