module Abstract

data Box = box(Content content);

int supplied() = fromConcrete();
