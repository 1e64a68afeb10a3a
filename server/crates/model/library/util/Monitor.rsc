@synopsis{Reports on the progress of long jobs.}
module util::Monitor

@synopsis{Starts a job of `totalWork` steps, which counts for `work` steps of the job around it.}
@effect{output}
java void jobStart(str label, int work = 1, int totalWork = 100);

@synopsis{Reports that steps of a job are done.}
@effect{output}
java void jobStep(str label, str message, int work = 1);

@synopsis{Adds steps to a job.}
@effect{output}
java void jobTodo(str label, int work = 1);

@synopsis{Shows a warning beside the progress.}
@effect{output}
java void jobWarning(str message, loc place);

@synopsis{Asks whether the user has cancelled a job.}
@effect{output}
java void jobIsCancelled(str label);

@synopsis{Ends a job, and gives the number of its steps that were done.}
@effect{world}
java int jobEnd(str label, bool success = true);

@synopsis{Runs the block as a job. The block may take a function with which it reports steps.}
@foreign
java &T job(str label, &T(void(str message, int worked) step) block, int totalWork = 100);
@foreign
java &T job(str label, &T(void(int worked) step) block, int totalWork = 1);
@foreign
java &T job(str label, &T(void() step) block, int totalWork = 1);
@foreign
java &T job(str label, &T() block, int totalWork = 1);
