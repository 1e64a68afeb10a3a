@synopsis{Other processes.}
module util::ShellExec

import Exception;

@synopsis{Names a process that `createProcess` started.}
alias PID = int;

@synopsis{Starts a process.}
@effect{world}
java PID createProcess(
  str command, loc workingDir = |cwd:///|,
  list[str] args = [], map[str, str] envVars = ()
) throws IllegalArgument, IO, Java, PermissionDenied;
@effect{world}
java PID createProcess(
  loc command, loc workingDir = |cwd:///|,
  list[value] args = [], map[str, value] envVars = ()
) throws IllegalArgument, IO, Java, PermissionDenied;

@synopsis{Runs a process to its end, and gives its output.}
@effect{world}
java str exec(
  str command, loc workingDir = |cwd:///|,
  list[str] args = [], map[str, str] env = ()
) throws IllegalArgument, IO, Java, PermissionDenied;
@effect{world}
java str exec(
  loc command, loc workingDir = |cwd:///|,
  list[value] args = [], map[str, value] env = ()
) throws IllegalArgument, IO, Java, PermissionDenied;

@synopsis{Runs a process to its end, and gives its output and its exit status.}
@effect{world}
java tuple[str output, int exitCode] execWithCode(
  str command, loc workingDir = |cwd:///|,
  list[str] args = [], map[str, str] env = ()
) throws IllegalArgument, IO, Java, PermissionDenied;
@effect{world}
java tuple[str output, int exitCode] execWithCode(
  loc command, loc workingDir = |cwd:///|,
  list[value] args = [], map[str, value] env = ()
) throws IllegalArgument, IO, Java, PermissionDenied;

@synopsis{Ends the process.}
@effect{world}
java int killProcess(PID process, bool force = false) throws IllegalArgument, IO, Java;

@synopsis{Whether the process runs.}
@effect{world}
java bool isAlive(PID process) throws IllegalArgument, IO, Java;

@synopsis{Whether the process has ended, and was not yet killed.}
@effect{world}
java bool isZombie(PID process) throws IllegalArgument, IO, Java;

@synopsis{Waits for the process to end, and gives its exit status.}
@effect{world}
java int exitCode(PID process) throws IllegalArgument, IO, Java;

@synopsis{The output that is ready.}
@effect{world}
java str readFrom(PID process) throws IllegalArgument, IO, Java;

@synopsis{The output that is ready after this many milliseconds.}
@effect{world}
java str readWithWait(PID process, int wait) throws IllegalArgument, IO, Java;

@synopsis{The error output that is ready.}
@effect{world}
java str readFromErr(PID process) throws IllegalArgument, IO, Java;

@synopsis{A line of error output.}
@effect{world}
java str readLineFromErr(PID process, int wait = 200, int maxTries = 5) throws IllegalArgument, IO, Java;

@synopsis{The output up to its end.}
@effect{world}
java str readEntireStream(PID process) throws IllegalArgument, IO, Java;

@synopsis{The error output up to its end.}
@effect{world}
java str readEntireErrStream(PID process) throws IllegalArgument, IO, Java;

@synopsis{Writes to the input of the process.}
@effect{world}
java void writeTo(PID process, str text) throws IllegalArgument, IO, Java;
