module copies::Extender

extend copies::Counter;
import copies::User;

// This module has a `count` of its own, so under Rascal 0.7.3 the result is 0.

@ensures{result == 1} // expect: unproved
int afterUse() {
  count = 0;
  setOne();
  return count;
}
