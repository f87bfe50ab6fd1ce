"""The forms that a generated expression can take, by type.

In a form, {T} is an expression of type T and {A>B} a function from A to B. T and U stand for any
type, the same all through one form. Every form terminates, and keeps its lists short.
"""

BASIC = ["int", "real", "num", "bool", "tree", "vec", "pair"]
TYPES = [*BASIC, "int", "int", "[int]", "[int]", "[real]", "[pair]", "[[int]]", "[char]"]

DECLARATIONS = """\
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
forever n = forever (n+1)
"""

LEAVES = {
    "int": ["0", "1", "2", "3", "7", "(-4)", "12", "4611686018427387903", "(10^20)"],
    "real": ["0.5", "1.0", "(-2.25)", "3.75", "0.1"],
    "num": ["1", "0", "2.5", "(-3)"],
    "bool": ["True", "False"],
    "tree": ["Leaf", "(grow 3 1)"],
    "vec": ["(V 0.0 1.5)", "(V 2.0 0.25)"],
    "pair": ["(1, 2.0)", "(5, 0.5)"],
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
    ],
    "num": ["{int}", "{real}", "{num} + {num}", "sum {[real]}", "min2 {num} {num}", "abs {num}"],
    "bool": [
        "{int} < {int}",
        "{num} <= {real}",
        "{U} = {U}",
        "{U} > {U}",
        "{bool} & {bool}",
        "{bool} \\/ {bool}",
        "~{bool}",
        "integer {num}",
        "and (map {int>bool} {[int]})",
        "member {[int]} {int}",
    ],
    "tree": ["Node {tree} {int} {tree}", "grow (small {int}) {int}", "foldr put {tree} {[int]}"],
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
    ],
    "[real]": ["map {int>real} {[int]}", "map snd {[pair]}", "{real} : {[real]}"],
    "[pair]": ["zip2 {[int]} {[real]}", "map {int>pair} {[int]}"],
    "[[int]]": ["map {int>[int]} {[int]}", "transpose {[[int]]}", "[{[int]}, {[int]}]"],
    "[char]": ["shownum {int}", "take 30 ({[char]} ++ {[char]})", "take 30 (listed {[real]})"],
}

# What only a program's last line uses.
FAILURES = ['error "stop"', "hd []", "undef", "const (hd []) 0"]
BOTTOMS = ["undef", "(forever 0)", '(error "unneeded")', "(hd [])"]
