module Unused

import Set;

private int never() = 1;

int unread() {
  int n = 1;
  return 0;
}
