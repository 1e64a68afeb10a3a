module names::Near

import names::Far;

private int hidden() = distant();
