module Sorting

import List;

data Colour = red() | white() | blue();
data Row = end() | cell(Colour colour, Row rest);

@shape{Blues = end() | cell(blue(), Blues); Whites = Blues | cell(white(), Whites); Flag = Whites | cell(red(), Flag)}

@ensures{Flag _ := result} // expect: verified, inferred
@ensures{/red() !:= row ==> Whites _ := result} // expect: verified
@ensures{Whites _ := result} // expect: refuted
Row bubble(Row row) = innermost visit (row) {
  case cell(white(), cell(red(), rest)) => cell(red(), cell(white(), rest))
  case cell(blue(), cell(red(), rest)) => cell(red(), cell(blue(), rest))
  case cell(blue(), cell(white(), rest)) => cell(white(), cell(blue(), rest))
};

int rank(red()) = 0;
int rank(white()) = 1;
int rank(blue()) = 2;

@requires{Flag _ := row}
@ensures{Flag _ := result} // expect: verified
@ensures{result != end()} // expect: verified, inferred
Row place(Colour c, Row row) {
  switch (<c, row>) {
    case <white(), cell(red(), rest)>: return cell(red(), place(c, rest));
    case <blue(), cell(red(), rest)>: return cell(red(), place(c, rest));
    case <blue(), cell(white(), rest)>: return cell(white(), place(c, rest));
    default: return cell(c, row);
  }
}

@ensures{Flag _ := result} // expect: verified
Row insertionSort(end()) = end();
Row insertionSort(cell(c, rest)) = place(c, insertionSort(rest));

// One pass moves a cell by one place only.
@ensures{Flag _ := result} // expect: refuted
Row onePass(Row row) = visit (row) {
  case cell(a, cell(b, rest)) => cell(b, cell(a, rest)) when rank(a) > rank(b)
};

@ensures{[*_, blue(), red(), *_] !:= result} // expect: verified
@ensures{[*_, blue(), white(), *_] !:= result} // expect: refuted
list[Colour] redsFirst(list[Colour] colours) {
  while ([*front, blue(), red(), *back] := colours) colours = front + [red(), blue()] + back;
  return colours;
}

@ensures{size(result) == size(colours)} // expect: verified
@ensures{/white() !:= result} // expect: verified, inferred
list[Colour] bleach(list[Colour] colours) = [c == white() ? red() : c | c <- reverse(colours)];
