module LibraryProofs

import Exception;
import IO;
import List;
import ListRelation;
import Node;
import String;
import util::Math;

data D = a() | b(int n, int k = 0);

@ensures{/b(_) !:= result} list[D] openInsertion() = insertAt([a()], 0, b(1));
@ensures{list[int] _ := result} value openIndexOfRelation() = index([<1, 2>]);
@ensures{list[int] _ !:= result} value openIndexOfList() = index([<1, 2>]);
@safe list[int] provedIndexOfList(list[int] xs) = index(xs);
@safe int provedIndexing(list[int] xs) = (0 | it + xs[i] | i <- index(xs));

@safe list[int] provedTake(list[int] xs) = take(3, xs);
@safe list[int] openDrop(list[int] xs) = drop(size(xs) - 3, xs);
@safe list[list[int]] provedDelete(list[int] xs) = [delete(xs, i) | i <- index(xs)];
@safe list[int] openDelete(list[int] xs) = delete(xs, size(xs));
@safe int provedSum(list[int] xs) { try return sum(xs); catch EmptyList(): return 0; }
@safe int provedReading(str s) { try return toInt(s); catch IllegalArgument(_, _): return 0; }
@safe real openReading(str s) { try return toReal(s); catch IllegalArgument(_): return 0.0; }
@safe real openTangent(real x) = tan(x);
@safe{xs != []} int provedDraw(list[int] xs) = xs[arbInt(size(xs))];

@safe list[int] provedSort(list[int] xs) = sort(xs, bool (int x, int y) { return x > y; });
@safe list[str] provedSortByText(list[str] xs) = sort(xs, bool (str x, str y) { return x < y; });
@safe list[str] provedSortBySize(list[str] xs) = sort(xs, bool (str x, str y) { return size(x) < size(y); });
@safe list[int] openSort(list[int] xs) = sort(xs, bool (int x, int y) { return x <= y; });

@safe D provedUnset(D d) = unsetRec(unset(d));
@ensures{result != ""} str provedName(D d) = getName(d);
@ensures{result.k == 2} D openUnset() = unset(b(1, k = 2));

@safe int provedFirst(list[int] xs) { try return xs[0]; catch EmptyList(): return 0; }
@safe int openSecond(list[int] xs) { try return xs[1]; catch EmptyList(): return 0; }
@safe str openInitial(str s) { try return s[0]; catch IndexOutOfBounds(_): return ""; }
@safe int provedDefault(list[int] xs) = xs[0] ? 0;
@safe list[int] provedSlices(list[int] xs) = xs[1..] + xs[-1..] + xs[..-5];
@safe list[int] openSlice(list[int] xs) { try return xs[-2..]; catch: return []; }
@safe list[int] provedFilling(list[int] xs) { xs[0..1] = [1]; return xs; }
@safe list[int] openFilling(list[int] xs) { xs[0..1] = []; return xs; }
@safe value openTuple(tuple[int, int] pair) { pair[-1] = 0; return pair; }

@safe{m < 0} int provedModulus(int n, int m) = n mod m;
@ensures{result >= 0} int openModulus(int n) = n mod (-2);
@safe bool provedOrder(value x, value y) = x < y;
@safe bool openOrder(int x, str y) = x < y;
@safe bool openDates(datetime x, datetime y) = x == y;
@safe int openHour(datetime moment) { try return moment.hour; catch: return 0; }
@safe loc openScheme() = |1:///|;
@safe loc provedPath(loc file, str path) = file[path = path];

@safe void openKeyword(value limit) = iprint(1, lineLimit = limit);
@safe void provedKeyword(int limit) = iprint(1, lineLimit = limit);
@safe rat openFraction() = 1r0;
@safe datetime openDate() = $2021-02-29$;
@safe datetime provedDate() = $2020-02-29$;
@safe bool openRegex(str s) = /[z-a]/ := s;
@safe bool openGroup(str s) = /(a/ := s;
@safe bool provedRegex(str s, int n) = /<x:[a-z]\w*><n><x>$/i := s;
@safe value openEmptyRelation() { try return [][0]; catch EmptyList(): return 0; }
@safe int provedEmptyList() { list[int] xs = []; try return xs[0]; catch EmptyList(): return 0; }
@ensures{1 in result} list[int] openSliceUpdate() { xs = [1]; xs[..] += [10]; return xs; }
