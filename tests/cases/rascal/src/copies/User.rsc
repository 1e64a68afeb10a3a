module copies::User

import copies::Counter;

void setOne() { count = 1; }
