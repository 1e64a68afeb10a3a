// @generated
module Whole

int piece() = fromAnotherPiece();
int fromAnotherPiece() = 1;
