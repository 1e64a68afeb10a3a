// $ rascal-light check Names.rsc
// $ rascal-light shapes Names.rsc strayIt
// $ rascal-light shapes Names.rsc unknownFunction
module Names

import names::Near;

data Figure = circle(int radius, str colour = "red");

alias Loop = list[Loop];

@shape{Small = int{0..9}}

int slip(int length) = lenght;
Figur unknownType() = circle(1);
int unknownFunction() = nothingLikeIt();
int isPrivate() = hidden();
int notImported() = distant();
str fromTheLibrary() = toUpperCase(createDate(2020, 1, 1));
Figure unknownKeyword() = circle(1, color = "blue");
bool unknownConstructor(Figure f) = f is circel;
int strayIt() = it;
Small shapeAsType() = 1;

@requires{result > 0}
int earlyResult() = 1;

@allow{missing-keys}
int unknownCode() = 1;

void strayBreak() { break; }
void strayFail() { fail outer; }
void strayInsert() { insert 1; }
void strayAppend() { append 1; }

int twice(int n) {
  int n = 1;
  return n;
}

data Pair = pair(int a, int a);

int failing = { fail; };
