//! Where Rascal's interpreter departs from its manual in a way that an author hardly means.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Pitfall {
    /// `innermost` or `outermost` goes on after a case has replaced a value by an equal one.
    EndlessRewrite,
    /// A case of a `visit` is tried on the suffixes of a string inside the subject.
    StringSuffix,
    /// The right side of `||` or `==>` is tried although the left side has held.
    SecondSolution,
    /// `all` is false since it ranges over nothing.
    AllOverNothing,
    /// `all` is false since a search for one more solution finds none.
    AllSearchesOn,
    /// `!p` fails on a value that has another form than `p`.
    NegatedForm,
    /// A variable that seems new is compared with a namesake from elsewhere.
    HiddenNamesake,
}
