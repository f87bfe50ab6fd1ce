"""The forms that a generated expression can take, by type.

In a form, {T} is an expression of type T and {A>B} a function from A to B. T and U stand for any
type, the same all through one form. Every form terminates, and keeps its lists short. A "fun"
is a function on integers and a "stream" an endless list; P is any type but those two.
"""

BASIC = ["int", "real", "num", "bool", "tree", "vec", "pair", "shape", "array"]
PLAIN = [*BASIC, "int", "int", "[int]", "[int]", "[real]", "[pair]", "[[int]]", "[char]"]
TYPES = [*PLAIN, "fun", "stream"]

DECLARATIONS = """\
%include <array>
%include <parallel>

shape ::= Dot | Blank | Line num | Box num! num | Both shape shape
tree ::= Leaf | Node tree num tree
vec  ::= V num! num!

small n = n mod 7
wrap n = n mod 1009
calm x = x / (1 + abs x / 100)
pick c a b = a, if c
           = b, otherwise
first d []     = d
first d (x:xs) = x
twice f = f . f
across (V x y) = x
down (V x y) = y
shift (V a b) (V x y) = V (calm (a + x)) (calm (b * y))
grow 0 k = Leaf
grow d k = Node (grow (d-1) (k+1)) k (grow (d div 2) (2*k))
weigh Leaf         = 0
weigh (Node l v r) = weigh l + v + weigh r
fringe Leaf         = []
fringe (Node l v r) = fringe l ++ v : fringe r
put x Leaf         = Node Leaf x Leaf
put x (Node l v r) = Node (put x l) v r, if x < v
                   = Node l v (put x r), otherwise
order []     = []
order (x:xs) = order [y | y <- xs; y < x] ++ [x] ++ order [y | y <- xs; y >= x]
part p []     = ([], [])
part p (x:xs) = (x:a, b), if p x
              = (a, x:b), otherwise
                where (a, b) = part p xs
slow n = 1, if n <= 1
       = slow (n-1) + slow (n-2), otherwise
listed xs = show (0 : xs)
size_of Dot        = 1
size_of (Line n)   = n
size_of (Box w h)  = wrap w * wrap h
size_of (Both a b) = size_of a + size_of b
size_of any        = 0
prune 0 any          = Leaf
prune d Leaf         = Leaf
prune d (Node l v r) = Node (prune (d-1) l) v (prune (d-1) r)
knot f x = xs where xs = x : map f xs
choose c f g = f, if c
             = g, otherwise
costly n = (+) (slow (3 + small n))
in_turn f g a b = (a', b')
                  where a' = f a
                        b' = g (const b a')
forever n = forever (n+1)
"""

LEAVES = {
    "int": ["0", "1", "2", "3", "7", "(-4)", "12", "4611686018427387903", "(10^20)",
            "(-4611686018427387904)", "4294967296"],
    "real": ["0.5", "1.0", "(-2.25)", "3.75", "0.1"],
    "num": ["1", "0", "2.5", "(-3)"],
    "bool": ["True", "False"],
    "tree": ["Leaf", "(grow 3 1)"],
    "vec": ["(V 0.0 1.5)", "(V 2.0 0.25)"],
    "pair": ["(1, 2.0)", "(5, 0.5)"],
    "shape": ["Dot", "Blank", "(Both (Line 2) (Box 3 4))"],
    "array": ["(mkarray [4,5,6])", "(tabulate 5 (* 2))"],
    "fun": ["(+ 1)", "id", "(max2 3)"],
    "stream": ["[1..]", "(repeat 2)"],
    "[int]": ["[1..6]", "[3,1,2]", "(tl [0])"],
    "[real]": ["[0.5,1.5]", "[1.0,1.5..3]"],
    "[pair]": ["[(1,0.5),(2,1.5)]"],
    "[[int]]": ["[[1,2],[],[3]]"],
    "[char]": ['"ab"', '"x"'],
}

ANY_TYPE = [
    "pick {bool} {T} {T}",
    "{U>T} {U}",
    "{U>T} {U}",
    "const {T} {bottom}",
    "fst ({T}, {bottom})",
    "seq {U} {T}",
    "twice {T>T} {T}",
    "({U>T} . {int>U}) {int}",
    "foldl {T>int>T} {T} {[int]}",
    "foldr {int>T>T} {T} {[int]}",
    "first {T} (map {int>T} {[int]})",
    "iterate {T>T} {T} ! small {int}",
    "hd ({T} : {bottom})",
    "seq ({bottom} : {bottom}) {T}",
    "seq (const {bottom}) {T}",
    "seq (force {P}) {T}",
    "par {U} {T}",
    "choose {bool} {U>T} {U>T} {U}",
    "hd [{int>U>T} {int}, {bottom}] {U}",
    "foldr (.) id (map {int>T>T} (take 4 {[int]})) {T}",
    "snd (in_turn {U>U} {T>T} {U} {T})",
    "foldr1 {T>T>T} [{T}, {T}]",
    "last (scan {T>int>T} {T} (take 4 {[int]}))",
]

FORMS = {
    "int": [
        "{int} + {int}",
        "{int} - {int}",
        "wrap {int} * {int}",
        "{int} div 3",
        "{int} mod (1 + small {int})",
        "slow (5 + small {int})",
        "sum {[int]}",
        "sum {[int]}",
        "#{[int]}",
        "max (0 : {[int]})",
        "weigh {tree}",
        "fst {pair}",
        "entier (calm {num})",
        "sum (map sum {[[int]]})",
        "max2 {int} {int}",
        "#{[char]}",
        "{int} div (-1 - small {int})",
        "{int} mod (-5)",
        "-{int}",
        "wrap {int} ^ small {int}",
        "slow (12 + small {int}) + slow (13 + small {int})",
        "product (map wrap (take 8 {[int]}))",
        "{fun} {int}",
        "{stream} ! small {int}",
        "size_of {shape}",
        "at {array} (small {int} mod 3)",
        "code (first 'a' {[char]})",
        "until (> 20) ((+ 3) . abs) (wrap {int})",
        "#(map {int>U} {[int]})",
        "parreduce (+) 0 {[int]}",
    ],
    "real": [
        "{real} + {num}",
        "calm ({num} * {real})",
        "{num} / 4",
        "sqrt (abs {num})",
        "sin {real}",
        "-{real}",
        "0.0 + sum {[real]}",
        "snd {pair}",
        "across {vec}",
        "down {vec}",
        "exp (calm {num} / 50) - log (1 + abs {num})",
        "calm {real} ^ 2",
        "vsum (mkvector (0.5 : {[real]}))",
    ],
    "num": ["{int}", "{real}", "{num} + {num}", "sum {[real]}", "min2 {num} {num}", "abs {num}",
            "sum [small {int}, 7.5 .. 20]", "calm {num} * wrap {int}", "2 ^ (small {int} - 3)"],
    "bool": [
        "{int} < {int}",
        "{num} <= {real}",
        "{P} = {P}",
        "{P} > {P}",
        "{int} <= {num} < {int}",
        "(0 : {bottom}) ~= (1 : {bottom})",
        "or (map {int>bool} (take 5 {stream}) ++ True : {bottom})",
        "{bool} & {bool}",
        "{bool} \\/ {bool}",
        "~{bool}",
        "integer {num}",
        "and (map {int>bool} {[int]})",
        "member {[int]} {int}",
    ],
    "tree": [
        "prune 5 (Node {tree} {int} {tree})",
        "grow (small {int}) {int}",
        "foldr put {tree} {[int]}",
    ],
    "shape": ["Line {int}", "Box {int} {int}", "Both {shape} (Line {int})"],
    "array": [
        "mkarray ([1,2,3] ++ {[int]})",
        "tabulate (3 + small {int}) {int>int}",
        "stabulate 4 {fun}",
        "update {array} [(small {int} mod 3, {int})]",
        "accumulate (+) 0 7 [(small i, i) | i <- {[int]}]",
    ],
    "fun": ["{int>int}", "{fun} . wrap", "{int>int>int} {int}", "costly {int}", "($max2 {int})"],
    "stream": [
        "[{int} ..]",
        "iterate (wrap . {fun}) {int}",
        "knot (wrap . {int>int}) {int}",
        "{int} : {stream}",
        "{[int]} ++ {stream}",
        "map {fun} {stream}",
        "map2 {int>int>int} {stream} {stream}",
        "scan (+) 0 {stream}",
        "[i | (i, j) <- (0, {int}), (j, i + j) ..]",
        "[i - j // i <- {stream}; j <- [0..]]",
    ],
    "vec": ["V {real} {real}", "shift {vec} {vec}"],
    "pair": ["({int}, {real})"],
    "[int]": [
        "[1..small {int} + 3]",
        "[small {int}, 9 .. 20]",
        "[9, 7 .. small {int}]",
        "take (small {int}) [{int} ..]",
        "{int} : {[int]}",
        "[{int}, {int}]",
        "take 12 ({[int]} ++ {[int]})",
        "map {int>int} {[int]}",
        "map fst {[pair]}",
        "filter {int>bool} {[int]}",
        "takewhile {int>bool} {[int]}",
        "map2 {int>int>int} {[int]} {[int]}",
        "map2 {int>int>int} [1..] {[int]}",
        "take 12 (concat {[[int]]})",
        "take 12 (fringe {tree})",
        "order {[int]}",
        "sort {[int]}",
        "reverse {[int]}",
        "drop (small {int}) {[int]}",
        "snd (part {int>bool} {[int]})",
        "scan (+) 0 (take 6 {[int]})",
        "take (small {int}) {stream}",
        "take 2 ({int} : {int} : {bottom})",
        "map2 (-) {[int]} {stream}",
        "dropwhile {int>bool} {[int]}",
        "{[int]} -- {[int]}",
        "mkset {[int]}",
        "take 12 (merge {[int]} {[int]})",
        "init ({[int]} ++ [{bottom}])",
        "rep (small {int}) {int}",
        "elems {array}",
        "parmap {fun} {[int]}",
        "[i | Line i <- [{shape}, {shape}]]",
        "map (slow . (+ 10) . small) {[int]}",
    ],
    "[real]": ["map {int>real} {[int]}", "map snd {[pair]}", "{real} : {[real]}"],
    "[pair]": ["zip2 {[int]} {[real]}", "map {int>pair} {[int]}"],
    "[[int]]": ["map {int>[int]} {[int]}", "transpose {[[int]]}", "[{[int]}, {[int]}]"],
    "[char]": [
        "take 30 (shownum {int})",
        "take 30 ({[char]} ++ {[char]})",
        "take 30 (listed {[real]})",
        "map (decode . (+ 97) . small) {[int]}",
        "take 30 (concat (lines (lay [{[char]}, {[char]}])))",
    ],
}

# Patterns that can fail to match. In these a hole is a new variable, and = repeats the latest.
PATTERNS = {
    "int": ["0", "1", "(-4)", "({int}+2)"],
    "bool": ["True", "False"],
    "tree": ["Leaf", "(Node Leaf {int} {tree})", "(Node (Node {tree} {int} {tree}) {int} {tree})"],
    "shape": ["Dot", "Blank", "(Line {int})", "(Box {int} {=})", "(Both (Line {int}) {shape})"],
    "vec": ["(V {real} {real})"],
    "pair": ["({int}, {real})", "(1, {real})"],
    "[int]": ["[]", "[{int}]", "({int}:{[int]})", "({int}:{=}:{[int]})", "(1:{int}:{[int]})"],
    "[real]": ["[]", "({real}:{[real]})"],
    "[pair]": ["(({int}, {real}):{[pair]})"],
    "[[int]]": ["([]:{[[int]]})", "(({int}:{[int]}):{[[int]]})"],
    "[char]": ['"ab"', "('x':{[char]})"],
    "stream": ["({int}:{stream})", "(1:{int}:{stream})"],
}

# What only a program's last line uses.
FAILURES = ['error "stop"', "hd []", "undef", "const (hd []) 0"]
# The same, for what has a value unless its first part is evaluated.
MISHAPS = ["1 div small 7", "1e308 * 10", "Box undef 0", "sqrt (-1)", "[1] ! 1", "id = id"]
BOTTOMS = ["undef", "(forever 0)", '(error "unneeded")', "(hd [])"]
