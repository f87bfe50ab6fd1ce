|| Later elements fail sooner, but the one that is demanded first is reported.
%include <parallel>
slow n = 1, if n <= 1
       = slow (n-1) + slow (n-2), otherwise
item i = show i, if i < 3
       = error ("item " ++ show i), if slow (25 - i) > 0
main = lay (parmap item [1..20])
