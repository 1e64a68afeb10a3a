// A bottom-up visit that replaces nothing was taken for a top-down one, which returns before it sees the children.
module ChildrenFirst

data D = leaf() | wrap(D inner);

@ensures{wrap(_) := result}
D first(D d) {
  visit (wrap(d)) {
    case D part: return part;
  }
  return wrap(d);
}
