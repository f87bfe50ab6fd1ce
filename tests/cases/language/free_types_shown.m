|| each inclusion of a script with %free has types of its own, shown as they are bound
%include "lib/labelled" {label == num; blank = 0;}
%include "lib/labelled" {label == colour; blank = Red;} coloured/tagged Coloured/Tagged reds/blanks
colour ::= Red | Green
main = lay [blanks 2, reds 1, show (Tagged [7], Coloured [Green])]
