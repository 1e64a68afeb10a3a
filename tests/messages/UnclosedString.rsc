module UnclosedString

str greeting = "hello;
