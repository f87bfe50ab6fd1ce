|| Several tasks pull on one lazy list, and so keep meeting each other's thunks.
%include <parallel>
hamming = 1 : union (map (*2) hamming) (union (map (*3) hamming) (map (*5) hamming))
union (a:x) (b:y) = a : union x (b:y), if a < b
                  = b : union (a:x) y, if b < a
                  = a : union x y, otherwise
main = lay (parmap (show . (hamming !)) [1690, 1500, 1000, 1690, 19])
