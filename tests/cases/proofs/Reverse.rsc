module Reverse

data Sym = a() | b();
data Word = eps() | put(Sym sym, Word rest);

@shape{As = eps() | put(a(), As); Bs = eps() | put(b(), Bs); AsBs = Bs | put(a(), AsBs); BsAs = As | put(b(), BsAs)}
Word onto(Word w, Word acc) = put(x, r) := w ? onto(r, put(x, acc)) : acc;

@ensures{AsBs _ := w ==> BsAs _ := result} // expect: verified
@ensures{As _ := w ==> As _ := result} // expect: verified
@ensures{w != eps() ==> result != eps()} // expect: verified
@ensures{AsBs _ := w ==> AsBs _ := result} // expect: refuted
@safe // expect: verified
Word rev(Word w) = onto(w, eps());

Word snoc(Word w, Sym x) = put(y, r) := w ? put(y, snoc(r, x)) : put(x, eps());

@ensures{AsBs _ := w ==> BsAs _ := result} // expect: verified
@ensures{result == w} // expect: refuted
Word slowRev(Word w) = put(x, r) := w ? snoc(slowRev(r), x) : eps();

@ensures{result == w} // expect: unproved
Word there(Word w) = rev(rev(w));
