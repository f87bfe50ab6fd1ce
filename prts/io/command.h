/* Shell commands, and the primitives run_command, start_command and command_status. Private to
 * prts/io.
 *
 * A program may want a command's output, error output and status in any order. So while it waits
 * for one, whatever the command writes to either pipe is read and kept.
 */
#ifndef PRTS_IO_COMMAND_H
#define PRTS_IO_COMMAND_H

#include "prts/io/io.h"

typedef struct Command Command;

/* Outside the runtime: waits until the command writes or ends, and takes note of it. */
int command_listen(Io *io, Command *command);

/* Ends the processes that still run, and frees every command. Their inputs remain. */
void command_end_all(Io *io);

#endif
