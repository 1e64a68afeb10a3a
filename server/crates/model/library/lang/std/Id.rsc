@synopsis{Names: a letter, and then as many letters, digits and underscores as there are.}
module lang::std::Id

lexical Id = [0-9 A-Z _ a-z] !<< [A-Z a-z] [0-9 A-Z _ a-z]* !>> [0-9 A-Z _ a-z];
