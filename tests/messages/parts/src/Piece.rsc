module Piece

int piece() = fromAnotherPiece();
