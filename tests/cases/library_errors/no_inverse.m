%include <maths>
main = invmod 2 4
