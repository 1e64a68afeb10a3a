// The tuple on its way into the targets was taken for the value of the first target.
module TupleAssignment

int swap(int a, str b) {
  <a, b> = <1, "b">;
  return a;
}
