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
ahead need items = first_chunks need (window_size 0) NoChunks items items

|| So many elements; the job that evaluates them and gives the nanoseconds that it took; the others.
chunks ::= NoChunks | Chunk num! num chunks!

|| The need, the task that sparks the first jobs, the chunks in flight as a queue of two lists, and
|| the elements after them. `Served` is the state at the end of a chunk: the window, the size of the
|| newest chunk or 0 once no more are to be made, how many jobs in a row no other worker took, the
|| chunk's own size and job, and when the consumer started on it.
window * ::= Window num! bool chunks! chunks! [*] | Served (window *)! num! num! num! num num!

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
    = prim_seq start (prim_seq rest (prim_seq visited (prim_task_clock 0 - start)))
      where
      start   = prim_task_clock 0
      visited = visit_heads size items,      if need = 1
              = visit_lists need size items, otherwise

|| Nothing is known of the cost yet, so the first chunks have one element each.
first_chunks :: num -> num -> chunks -> [*] -> [*] -> [*]
first_chunks need 0 made frontier items
    = prim_seq (prim_spark starter) (serve (Window need starter front NoChunks frontier) 1 0 items)
      where
      front   = turn made NoChunks
      starter = start_all front items
first_chunks need n made frontier items
    = first_chunks need (n - 1) (Chunk 1 (run_job need 1 frontier rest) made) rest items
      where rest = after 1 frontier

|| A short list gets no more jobs than it has elements.
start_all :: chunks -> [*] -> bool
start_all (Chunk size job later) (x:xs) = prim_seq (prim_spark job) (start_all later xs)
start_all chunks items                  = True

turn :: chunks -> chunks -> chunks
turn NoChunks               done = done
turn (Chunk size job later) done = turn later (Chunk size job done)

serve :: window * -> num -> num -> [*] -> [*]
serve (Window need starter NoChunks NoChunks frontier) size missed items
    = prim_seq (prim_dismiss starter) []
serve (Window need starter NoChunks back frontier) size missed items
    = serve (Window need starter (turn back NoChunks) NoChunks frontier) size missed items
serve (Window need starter (Chunk count job front) back frontier) size missed items
    = prim_seq served (pass count items served)
      where
      served  = Served (Window need starter front back frontier) size missed' count job
                       (prim_task_clock 0)
      missed' = missed + 1, if prim_dismiss job
              = 0,          otherwise

pass :: num -> [*] -> window * -> [*]
pass 0 xs     served = refill served xs
pass n []     served = []
pass n (x:xs) served = x : pass (n - 1) xs served

refill :: window * -> [*] -> [*]
refill (Served (Window need starter front back frontier) size missed count done start) items
    = serve (Window need starter front back frontier) 0 missed items, if size' = 0
    = prim_seq (prim_spark job)
               (serve (Window need starter front (Chunk size' job back) rest) size' missed items),
      otherwise
      where
      size' = next_size size missed count (prim_task_clock 0 - start + prim_peek done 0)
      rest  = after size' frontier
      job   = run_job need size' frontier rest

|| From the time that the last `count` elements took.
next_size :: num -> num -> num -> num -> num
next_size size missed count time
    = 0,                                           if size = 0 \/ missed > 2 * window_size 0
    = prim_seq (prim_back_off 0) 0,                if count >= 64 & time < count * least_element_time
    = 1,                                           if wanted < 1
    = least wanted (least (16 * count) max_chunk), otherwise
      where wanted = (job_time * count) div (time + 1)

least :: num -> num -> num
least a b = a, if a < b
          = b, otherwise
