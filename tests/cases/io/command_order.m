|| a command's results can be used in any order, though each output overfills a pipe
(out, err, status) = system "head -c 200000 /dev/zero >&2; head -c 100000 /dev/zero; exit 3"
first (text, errors, code) = text
third (text, errors, code) = code
main = lay [show status, show (#out), show (#err), take 3 (first (system "yes ab")),
            show (third (system "kill -9 $$")), first (system "cat")]
