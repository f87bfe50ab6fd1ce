%include <parallel>
main = show (chunks 0 [1..3])
