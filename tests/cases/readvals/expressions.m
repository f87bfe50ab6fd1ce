|| a line may be any expression, in the scope of the script
chain ::= End | Link num! chain
double x = x * 2
rows :: [(num, chain, [char])]
rows = $+
main = lay (map show rows)
