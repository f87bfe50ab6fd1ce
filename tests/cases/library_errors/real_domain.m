%include <maths>
main = asin 2
