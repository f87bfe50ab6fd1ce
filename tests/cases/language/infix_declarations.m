|| infix and bracketed forms on the left of every kind of declaration
* $with2 ** == (*, **)
shape ::= num $By num | (Ring num) bool | (num $Box num) char
(f $after g) x = f (g x)
(minus a) b = a - b
sample :: num $with2 [shape]
sample = ((neg $after minus 1) 3, [1 $By 2, Ring 1 True, Box 1 2 'c'])
main = show sample
