|| Evaluating lists ahead of their consumer, on other workers. The compiler calls these.
||
|| A need says how much of a value to evaluate: 1 is its head, and n from 2 on is a list's spine
|| with need n - 2 of each element (compiler/opt/needs/needs.h). 17 is a head and those of
|| its fields, and 33 a head and the string in its last (compiler/opt/parallel/elements.h).
||
|| Everything here is speculation. The consumer only ever sees the items themselves, so a job that
|| fails or never ends changes nothing. The collector drops a spark that nobody can reach, so the
|| consumer holds each job until it has passed that part of the list.

%export ahead going ended resume walk offer

prim_seq :: * -> ** -> **
prim_coerce :: * -> **
prim_spark, prim_dismiss, prim_step_aside, prim_back_off :: * -> bool
prim_is_hungry :: bool
prim_peek :: * -> * -> *
prim_is_immediate :: * -> bool
prim_field_count :: * -> num
prim_field :: * -> num -> **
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
             = prim_seq x (visit_parts need x),                   if need = 17 \/ need = 33
             = visit_lists (need - 2) walk_limit (prim_coerce x), otherwise

visit_parts :: num -> * -> bool
visit_parts need x = True,                                            if prim_is_immediate x
                   = visit_fields 0 (prim_field_count x) x,           if need = 17
                   = visit 3 (prim_field x (prim_field_count x - 1)), otherwise

visit_fields :: num -> num -> * -> bool
visit_fields i count x = True,                                                     if i = count
                       = prim_seq (prim_field x i) (visit_fields (i + 1) count x), otherwise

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

|| [x], after offering the evaluation of x: always, or only if a worker is idle.
offer :: bool -> num -> * -> [*]
offer always need x
    = prim_seq (prim_spark job) [prim_seq (prim_dismiss job) x], if always \/ prim_is_hungry
    = [x],                                                       otherwise
      where job = visit need x

|| A loop's items, chunk by chunk, and then the state at which it is to go on by itself. Other
|| workers evaluate them, a bounded window ahead of the consumer, for as long as that pays.
|| `items n s` lists the next n from the state s, and `skip n s` gives the state after them
|| (compiler/opt/parallel/ahead.h).
ahead :: num -> (num -> ** -> [*]) -> (num -> ** -> mark **) -> ** -> num -> run * **
ahead need items skip state
    = prim_seq (prim_spark starter) (begun (serve 1 0 window))
      where
      loop    = Loop need items skip
      front   = first_chunks loop (window_size 0) (Going state)
      starter = start_all front
      window  = Window loop starter front NoChunks (frontier_after front)

begun :: run * ** -> num -> run * **
begun first = prim_seq first (deliver first)

deliver :: * -> num -> *
deliver first any = first

|| What follows a chunk is a function, so that no optimisation can ask for it early.
run * **  ::= Run [*] (num -> run * **) | Resume **
mark *    ::= Going * | Ended *
loop * ** ::= Loop num! (num -> ** -> [*]) (num -> ** -> mark **)

going, ended :: * -> mark *
going state = Going state
ended state = Ended state

resume :: ** -> num -> run * **
resume state any = Resume state

|| So many items; the job that evaluates them and gives the nanoseconds that it took; the last state
|| if the loop ends among them; the other chunks.
chunks * ** ::= NoChunks | Frontier (mark **) | Chunk num! [*] num [**] (chunks * **)

|| The task that sparks the first jobs, the chunks in flight as a queue of two lists, and the state
|| after them.
window * ** ::= Window (loop * **)! bool (chunks * **) (chunks * **)! (mark **)

window_size :: num -> num
window_size any = 4 * prim_workers any

|| In nanoseconds: what a job should take, and what an element must, with our own overhead.
job_time, least_element_time :: num
job_time           = 250000
least_element_time = 55

max_chunk, small_chunk :: num
max_chunk   = 2048
small_chunk = 16

|| Gives `next` the parts of a chunk, and the state after it. No later item can be evaluated until
|| this chunk has let go of its states, so that it does not keep alive what that item unfolds. A
|| large chunk has cheap items, and need not hold up the next for that.
with_chunk :: loop * ** -> num -> mark ** -> ([*] -> num -> [**] -> mark ** -> ***) -> ***
with_chunk (Loop need items skip) size from next
    = next listed (run_job need size listed last) last (prim_seq last to)
      where
      listed = list_from items size from
      last   = state_if_ended to
      to     = prim_seq (visit 2 listed) (skip_from skip size from), if size <= small_chunk
             = skip_from skip size from,                             otherwise

list_from :: (num -> ** -> [*]) -> num -> mark ** -> [*]
list_from items size (Going state) = items size state
list_from items size (Ended state) = []

skip_from :: (num -> ** -> mark **) -> num -> mark ** -> mark **
skip_from skip size (Going state) = skip size state
skip_from skip size end           = end

state_if_ended :: mark ** -> [**]
state_if_ended (Going state) = []
state_if_ended (Ended state) = [state]

|| The next job waits for `last`, so that comes first.
run_job :: num -> num -> [*] -> [**] -> num
run_job need size items last
    = prim_seq last (prim_seq start (prim_seq visited (prim_task_clock 0 - start)))
      where
      start   = prim_task_clock 0
      visited = visit_heads size items,      if need = 1
              = visit_lists need size items, otherwise

|| Nothing is known of the cost yet, so the first chunks have one item each.
first_chunks :: loop * ** -> num -> mark ** -> chunks * **
first_chunks loop 0 from = Frontier from
first_chunks loop n from
    = with_chunk loop 1 from link
      where
      link items job last to = Chunk 1 items job last (others last to)
      others [] to           = first_chunks loop (n - 1) to
      others last to         = Frontier to

frontier_after :: chunks * ** -> mark **
frontier_after (Chunk size items job last later) = frontier_after later
frontier_after (Frontier to)                     = to

|| A short loop gets no more jobs than it has items.
start_all :: chunks * ** -> bool
start_all (Chunk size items job [] later) = prim_seq (prim_spark job) (start_all later)
start_all chunks                          = True

turn :: chunks * ** -> chunks * ** -> chunks * **
turn (Chunk size items job last later) done = turn later (Chunk size items job last done)
turn none                              done = done

|| `size` is that of the newest chunk, or 0 once no more are to be made. `missed` is the time spent
|| since another worker last took a job, counting at most `job_time` for each.
serve :: num -> num -> window * ** -> run * **
serve size missed (Window loop starter (Chunk count items job last front) back frontier)
    = prim_seq (let_go count last) (prim_seq own (prim_seq start run))
      where
      run   = Run items (refill size missed own count job start last rest)
      rest  = Window loop starter front back frontier
      start = prim_task_clock 0
      own   = prim_dismiss job \/ count > small_chunk & let_finish (window_size 0) job
serve size missed (Window loop starter none NoChunks frontier) = stop starter (state_at frontier)
serve size missed (Window loop starter none back frontier)
    = serve size missed (Window loop starter (turn back NoChunks) NoChunks frontier)

|| If no job has begun, the chunk still holds its first state, and so all that the consumer unfolds.
|| Skipping one item evaluates no more than listing it does, which the consumer is about to do.
let_go :: num -> [**] -> bool
let_go count last = prim_seq last True, if count = 1
                  = True,               otherwise

|| False. Following a job through cheap items would slow both down, and waiting for it is not safe,
|| since an item may never end. So this worker runs a few other jobs meanwhile.
let_finish :: num -> num -> bool
let_finish tries job = tries > 0 & prim_step_aside job & let_finish (tries - 1) job

state_at :: mark ** -> [**]
state_at (Going state) = [state]
state_at (Ended state) = [state]

stop :: bool -> [**] -> run * **
stop starter (state:none) = prim_seq (prim_dismiss starter) (Resume state)

|| After a chunk of `count` items, on which the consumer started at `start`, and on its own or not.
refill :: num -> num -> bool -> num -> num -> num -> [**] -> window * ** -> num -> run * **
refill size missed own count job start [] (Window loop starter front back frontier) any
    = serve 0 missed (Window loop starter front back frontier), if size' = 0
    = with_chunk loop size' frontier launch,                    otherwise
      where
      time    = prim_task_clock 0 - start + prim_peek job 0
      missed' = missed + least time job_time, if own
              = 0,                            otherwise
      size'   = next_size size missed' count time
      launch items job' last to
          = prim_seq (prim_spark job') (serve size' missed' (Window loop starter front back' to))
            where back' = Chunk size' items job' last back
refill size missed own count job start last (Window loop starter front back frontier) any
    = stop starter last

|| From the time that the last `count` elements took.
next_size :: num -> num -> num -> num -> num
next_size size missed count time
    = 0,                                          if size = 0 \/ missed > patience
    = prim_seq (prim_back_off 0) 0,               if count >= 64 & time < count * least_element_time
    = 1,                                          if wanted < 1
    = least wanted (least (4 * count) max_chunk), otherwise
      where
      wanted   = (job_time * count) div (time + 1)
      patience = 2 * window_size 0 * job_time

least :: num -> num -> num
least a b = a, if a < b
          = b, otherwise
