module LaterClauses

// Rascal's interpreter runs an initialiser when it has read the module up to there. So `early` is 2 under it, and 3 if
// all clauses count.

default int pick(int _) = 2;

int early = pick(1);

int pick(1) = 3;

int late = pick(1);

@ensures{result == 3} // expect: unproved
int first() = early;

@ensures{result == 3} // expect: verified
int second() = late;
