// $ rascal-light --help
// $ rascal-light check --help
// $ rascal-light shapes --help
// $ rascal-light run --help
// $ rascal-light test --help
// $ rascal-light format --help
// $ rascal-light check Absent.rsc
// $ rascal-light check Usage.rsc --source-root absent
// $ rascal-light shapes Usage.rsc absent
// $ rascal-light shapes Usage.rsc one --requires 'one =='
// $ rascal-light shapes names
// $ rascal-light format --check Usage.rsc UnclosedString.rsc
// $ rascal-light format --indent 0 Usage.rsc
// $ rascal-light format --width 1 Usage.rsc
module Usage

int  one() = 1;
