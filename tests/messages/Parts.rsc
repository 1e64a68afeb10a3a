// $ rascal-light check --hints parts
module Parts
