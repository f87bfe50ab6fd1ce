|| the bar before a constructor may stand under the `::=`
tree ::= Leaf
       | Node tree tree
       | Tip num
main = Node Leaf (Tip 1)
