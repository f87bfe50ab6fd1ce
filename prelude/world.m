|| Input, output and shell commands, on the primitives of prts/io.

%include "order"
%include "forms"
%export sys_message read readb system getenv filemode filestat
        arguments standard_input standard_input_bytes run_text run_messages write write_text write_file

sys_message ::= Stdout [char] | Stderr [char] | Tofile [char] [char] | Closefile [char] |
                Appendfile [char] | System [char] | Exit num | Stdoutb [char] |
                Tofileb [char] [char] | Appendfileb [char]

prim_seq :: * -> ** -> **
prim_fail :: [char] -> *
prim_is_integer, prim_flush, prim_await_input :: num -> bool
prim_open_output, prim_open_input :: [char] -> bool -> num
prim_close_output, prim_run_command :: [char] -> bool
prim_write :: num -> bool -> char -> [char] -> num
prim_open_standard_input :: bool -> num
prim_take_input :: num -> [char] -> [char]
prim_start_command :: [char] -> num
prim_command_status :: num -> num
prim_arguments :: bool -> [[char]]
prim_getenv, prim_file_mode :: [char] -> [char]
prim_file_status :: [char] -> [num]

arguments :: [[char]]
arguments = prim_arguments True

standard_input, standard_input_bytes :: [char]
standard_input       = contents (prim_open_standard_input False)
standard_input_bytes = contents (prim_open_standard_input True)

read, readb, getenv, filemode :: [char] -> [char]
read path     = contents (prim_open_input (evaluated path) False)
readb path    = contents (prim_open_input (evaluated path) True)
getenv name   = prim_getenv (evaluated name)
filemode path = prim_file_mode (evaluated path)

contents :: num -> [char]
contents stream = prim_take_input stream (contents stream), if prim_await_input stream
                = [],                                       otherwise

filestat :: [char] -> ((num, num), num)
filestat path = prim_seq facts ((facts!0, facts!1), facts!2)
                where facts = prim_file_status (evaluated path)

|| A command is known by the stream of its output, and the next stream has its error output.
system :: [char] -> ([char], [char], num)
system line
    = prim_seq command (contents command, contents (command + 1), prim_command_status command)
      where command = prim_start_command (evaluated line)

|| The drivers: their value is the exit status.

run_text :: [char] -> num
run_text text = prim_seq (write_text text) 0

run_messages :: [sys_message] -> num
run_messages []             = 0
run_messages (Exit n:rest)  = n mod 256, if prim_is_integer n
                            = prim_fail (complaint "Exit needs an integer, not " n), otherwise
run_messages (message:rest) = prim_seq (obey message) (run_messages rest)

obey :: sys_message -> bool
obey (Stdout text)       = write_text text
obey (Stdoutb text)      = write 1 True text
obey (Stderr text)       = prim_flush 1 & write 2 False text & prim_flush 2
obey (Tofile path text)  = write_file path False text
obey (Tofileb path text) = write_file path True text
obey (Appendfile path)   = prim_open_output (evaluated path) True > 0
obey (Appendfileb path)  = prim_open_output (evaluated path) True > 0
obey (Closefile path)    = prim_close_output (evaluated path)
obey (System line)       = prim_flush 1 & prim_run_command (evaluated line)

write_text :: [char] -> bool
write_text text = write 1 False text

write_file :: [char] -> bool -> [char] -> bool
write_file path bytes text = stream > 0 & write stream bytes text
                             where stream = prim_open_output (evaluated path) False

|| prim_write takes what is already evaluated of the characters that follow, and says how many.
write :: num -> bool -> [char] -> bool
write stream bytes []     = True
write stream bytes (c:cs) = prim_seq taken (write stream bytes (skip taken cs))
                            where taken = prim_write stream bytes c cs
