module elsewhere::Misplaced
