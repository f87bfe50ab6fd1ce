%include <random>
main = fst (randomint 2 1 (seed 0))
