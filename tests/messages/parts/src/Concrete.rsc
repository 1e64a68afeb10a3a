module Concrete

extend Abstract;

alias Content = int;

int fromConcrete() = 1;
