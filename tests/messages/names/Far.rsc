module names::Far

int distant() = 1;
