// The call of a function parameter breaks the `@requires` of what a caller passes.
module PreconditionOfArgument

int apply(int n, int (int) f) = f(n);

@requires{n > 0}
int positive(int n) = n;

int indirect(int n) = apply(n, positive);
