|| Evaluating lists ahead of their consumer, on other workers. The compiler calls these.
||
|| A need says how much of a value to evaluate: 1 is its head, and n from 2 on is a list's spine
|| with need n - 2 of each element (compiler/opt/needs/needs.h).
||
|| Everything here is speculation. The consumer only ever sees the list's own cells, so a job that
|| fails or never ends changes nothing. The collector drops a spark that nobody can reach, so the
|| consumer holds each job until it has passed that part of the list.

%export ahead walk offer

prim_seq :: * -> ** -> **
prim_coerce :: * -> **
prim_spark, prim_dismiss, prim_back_off :: * -> bool
prim_is_hungry :: bool
prim_peek :: * -> * -> *
prim_workers, prim_task_clock :: * -> num

|| The value itself, once so much of it is evaluated. It stops after `walk_limit` cells of a list,
|| so that a very long one still streams.
walk :: num -> * -> *
walk need x = prim_seq (visit need x) x

walk_limit :: num
walk_limit = 400000

visit :: num -> * -> bool
visit need x = prim_seq x True,                                   if need = 1
             = visit_spine walk_limit (prim_coerce x),            if need = 2
             = visit_heads walk_limit (prim_coerce x),            if need = 3
             = visit_lists (need - 2) walk_limit (prim_coerce x), otherwise

visit_spine, visit_heads :: num -> [*] -> bool
visit_spine 0 xs     = True
visit_spine n []     = True
visit_spine n (x:xs) = visit_spine (n - 1) xs
visit_heads 0 xs     = True
visit_heads n []     = True
visit_heads n (x:xs) = prim_seq x (visit_heads (n - 1) xs)

visit_lists :: num -> num -> [*] -> bool
visit_lists need 0 xs     = True
visit_lists need n []     = True
visit_lists need n (x:xs) = prim_seq (visit need x) (visit_lists need (n - 1) xs)

|| [x], after offering the evaluation of x to an idle worker if there is one.
offer :: num -> * -> [*]
offer need x = prim_seq (prim_spark job) [prim_seq (prim_dismiss job) x], if prim_is_hungry
             = [x],                                                       otherwise
               where job = visit need x

|| A prefix of the list, with at least its first element. Other workers evaluate the elements in
|| chunks, a bounded window ahead of the consumer. It ends early if that turns out not to pay.
ahead :: num -> [*] -> [*]
ahead need items
    = prim_seq (prim_spark starter) (serve (Window need starter chunks [] frontier) 1 0 items)
      where
      (chunks, frontier) = first_chunks need (window_size 0) items
      starter            = start_all chunks items

|| So many elements, and the job that evaluates them and gives the nanoseconds that it took.
chunk ::= Chunk num! num

|| The need; the task that sparks the first jobs; the chunks in flight, as a queue of two lists;
|| and the elements after them.
window * ::= Window num! bool [chunk] [chunk] [*]

window_size :: num -> num
window_size any = 4 * prim_workers any

|| In nanoseconds: what a job should take, and what an element must, with our own overhead.
job_time, least_element_time :: num
job_time           = 250000
least_element_time = 90

max_chunk :: num
max_chunk = 2048

after :: num -> [*] -> [*]
after 0 xs     = xs
after n []     = []
after n (x:xs) = after (n - 1) xs

|| The next job waits for `rest`, so that comes first.
run_job :: num -> num -> [*] -> [*] -> num
run_job need size items rest
    = prim_seq start (prim_seq rest (prim_seq (visit_items need size items) (prim_task_clock 0 - start)))
      where start = prim_task_clock 0

visit_items :: num -> num -> [*] -> bool
visit_items need size items = visit_heads size items,      if need = 1
                            = visit_lists need size items, otherwise

first_chunks :: num -> num -> [*] -> ([chunk], [*])
first_chunks need 0 items = ([], items)
first_chunks need n items
    = prim_seq others (Chunk 1 (run_job need 1 items rest) : chunks, frontier)
      where
      rest               = after 1 items
      others             = first_chunks need (n - 1) rest
      (chunks, frontier) = others

|| A short list gets no more jobs than it has elements.
start_all :: [chunk] -> [*] -> bool
start_all []                       items  = True
start_all (Chunk size job : later) []     = True
start_all (Chunk size job : later) (x:xs) = prim_seq (prim_spark job) (start_all later xs)

|| `size` is that of the newest chunk, or 0 once no more are to be made. `missed` counts the jobs
|| in a row that no other worker took.
serve :: window * -> num -> num -> [*] -> [*]
serve (Window need starter [] [] frontier) size missed items = []
serve (Window need starter [] back frontier) size missed items
    = serve (Window need starter (turn back []) [] frontier) size missed items
serve (Window need starter (Chunk count job : front) back frontier) size missed items
    = prim_seq missed' (prim_seq start (pass count items finish))
      where
      missed' = missed + 1, if prim_dismiss job
              = 0,          otherwise
      start   = prim_task_clock 0
      finish rest = refill (Window need starter front back frontier)
                           (next_size size missed' count (prim_task_clock 0 - start + spent))
                           missed' rest
                    where spent = prim_peek job 0

turn :: [*] -> [*] -> [*]
turn []     done = done
turn (x:xs) done = turn xs (x:done)

pass :: num -> [*] -> ([*] -> [*]) -> [*]
pass 0 xs     finish = finish xs
pass n []     finish = []
pass n (x:xs) finish = x : pass (n - 1) xs finish

|| From the time that the last `count` elements took.
next_size :: num -> num -> num -> num -> num
next_size size missed count time
    = 0,                                if size = 0 \/ missed > 2 * window_size 0
    = prim_seq (prim_back_off 0) 0,     if count >= 64 & time < count * least_element_time
    = 1,                                if wanted < 1
    = least wanted (least (16 * count) max_chunk), otherwise
      where wanted = (job_time * count) div (time + 1)

least :: num -> num -> num
least a b = a, if a < b
          = b, otherwise

refill :: window * -> num -> num -> [*] -> [*]
refill window 0 missed items = serve window 0 missed items
refill (Window need starter front back frontier) size missed items
    = prim_seq (prim_spark job)
               (serve (Window need starter front (Chunk size job : back) rest) size missed items)
      where
      rest = after size frontier
      job  = run_job need size frontier rest
