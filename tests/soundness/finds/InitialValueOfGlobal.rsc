module Main // dialect: light
int g = 3;
set[int] s = {g};
void lower() { g -= 1; }
bool f() = g in s;
