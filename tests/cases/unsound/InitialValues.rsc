module InitialValues
// other diagnostics: any

int count = 3;
set[int] initial = {count};
void decrease() { count -= 1; }

@ensures{result} // expect: unproved
bool isInitial() = count in initial;
