|| Multiplies two n by n matrices whose rows are vectors: indexing in a tight loop.
%include <array>

matrix n k = stabulate n row
             where row i = vtabulate n element
                           where element j = (i*j + k*i + j) mod 17

multiply n a b = stabulate n row
                 where row i = vtabulate n element
                               where element j = sum [vat (at a i) k * vat (at b k) j | k <- [0..n-1]]

main = show (sum (map vsum (elems (multiply n (matrix n 3) (matrix n 5))))) ++ "\n"
       where n = numval ($*!1)
