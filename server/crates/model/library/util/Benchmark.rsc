@synopsis{Clocks, and the use of memory.}
module util::Benchmark

import Exception;

@synopsis{The nanoseconds of processor time that this thread has used.}
@effect{world}
java int cpuTime();

@synopsis{By how much `cpuTime` grows while the block runs.}
int cpuTimeOf(void() block) = growth(int() { return cpuTime(); }, block);

@synopsis{The older name of `cpuTimeOf`.}
int cpuTime(void() block) = cpuTimeOf(block);

@synopsis{The nanoseconds of processor time that this thread has used outside the operating system.}
@effect{world}
java int userTime();

@synopsis{By how much `userTime` grows while the block runs.}
int userTimeOf(void() block) = growth(int() { return userTime(); }, block);

@synopsis{The older name of `userTimeOf`.}
int userTime(void() block) = userTimeOf(block);

@synopsis{The nanoseconds of processor time that this thread has used in the operating system.}
@effect{world}
java int systemTime();

@synopsis{By how much `systemTime` grows while the block runs.}
int systemTimeOf(void() block) = growth(int() { return systemTime(); }, block);

@synopsis{The older name of `systemTimeOf`.}
int systemTime(void() block) = systemTimeOf(block);

@synopsis{The milliseconds since 1970.}
@effect{world}
java int realTime();

@synopsis{By how much `realTime` grows while the block runs.}
int realTimeOf(void() block) = growth(int() { return realTime(); }, block);

@synopsis{The older name of `realTimeOf`.}
int realTime(void() block) = realTimeOf(block);

private int growth(int() clock, void() block) {
  int before = clock();
  block();
  return clock() - before;
}

@synopsis{How long each block takes, by `realTimeOf` or by the given measure.}
map[str, num] benchmark(map[str, void()] blocks) = benchmark(blocks, realTimeOf);
map[str, num] benchmark(map[str, void()] blocks, int(void()) measure) = (name: measure(blocks[name]) | name <- blocks);

@synopsis{Nanoseconds since some fixed moment.}
@effect{world}
java int getNanoTime();

@synopsis{The milliseconds since 1970.}
@effect{world}
java int getMilliTime();

@synopsis{The bytes that the heap has now.}
@effect{world}
java int getTotalMemory();

@synopsis{The bytes that the heap may grow to.}
@effect{world}
java int getMaxMemory();

@synopsis{The bytes of the heap that are in use.}
@effect{world}
java int getUsedMemory();

@synopsis{The bytes of the heap that are not in use.}
@effect{world}
java int getFreeMemory();

@synopsis{The bytes that are not in use, of what the heap may grow to.}
@effect{world}
java int getMaxFreeMemory();

@synopsis{Collects garbage.}
@effect{world}
java int gc();

@synopsis{Writes the heap to a file.}
@effect{world}
java void heapDump(loc file, bool live = true) throws IO, Java;
