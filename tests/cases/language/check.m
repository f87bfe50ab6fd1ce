|| +check prints the type of each top-level value, and needs no main
tree * ::= Leaf | Node (tree *) * (tree *)
word == [char]
twice f = f . f
(width, title) = (80, "prun")
nested x = Node Leaf (Node Leaf x Leaf) Leaf
shout :: word -> word
shout w = w ++ "!"
