// $ rascal-light check --hints project
module Project
