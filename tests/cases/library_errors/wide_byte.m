main = [Stdoutb [decode 256]]
