|| A float that a loop holds raw is boxed at once on its way into a vector, in any set of passes.
%include <array>
main = lay [show (vsum (mkvector [1.0, 1.5 .. 3])), show (vsum (vtabulate 4 (/ 2)))]
