|| vectors keep each number as it was given, whatever the mixture in each piece
%include <array>
n = 9000
makers = [id, (/ 2), (2^70 +), late (/ 1), late (2^70 *), stripes]
late f i = f i, if i > 7000
         = i, otherwise
stripes i = i / 1, if i mod 2 = 0
          = -i, otherwise
faithful f = map shownum (velems v) = map (shownum . f) [0..n-1] & v = mkvector (map f [0..n-1])
             where v = vtabulate n f
squares = vmap (^ 2) (vtabulate n id)
main = lay [show (map faithful makers),
            show (vsize squares, vat squares 12, vfloat squares 12, vfloat (mkvector [2^70, 0.5]) 0),
            show (vsum squares, vdot (vtabulate n id) (vtabulate n id), vsum (mkvector [])),
            show (vreduce max2 0 squares, vreduce (+) 5 (mkvector []), vreduce (+) 5 (vtabulate n (const 1))),
            show (vreduce (converse const) 0 squares, vsum (vtabulate n (/ 4))),
            show (mkvector [-2.5] < mkvector [-1.5], mkvector [1, 2] = mkvector [1.0, 2.0]),
            show (vmap2 (-) (mkvector [1, 2.5]) (mkvector [3, 1]))]
