|| shows values of a free type
%free { label :: type; blank :: label; }
tagged ::= Tagged [label]
blanks n = show (Tagged (rep n blank))
