//! What is known of each native, beyond its declaration.

use rascal_light_model::natives::*;

/// What a call returns. Unless it says otherwise, it speaks of the first argument.
#[derive(Clone, Copy)]
pub(super) enum Gives {
    /// Any value of the declared type.
    Declared,
    /// An integer that is at least this.
    AtLeast(i64),
    /// Where the second argument is in the list, or -1 if it is not.
    Position,
    /// An integer from 0 up to, but without, the argument.
    Below,
    Size,
    IsEmpty,
    First,
    Last,
    /// Any one element of a list or set, or key of a map.
    Key,
    /// Its least element, or its greatest.
    Extreme {
        is_least: bool,
    },
    /// The list that is the second argument up to the index that is the first, or from there on.
    Stretch {
        is_start: bool,
    },
    /// The list without its first element, or else without its last, if it has any.
    Shortened {
        at_start: bool,
    },
    /// The map without the key that is the second argument.
    WithoutKey,
    Indices,
    /// Where the type has a type parameter, an unchanged part of an argument that has that parameter.
    Parts,
    /// The same, in a collection whose size follows from that of the collection that was passed.
    Collection(Sizes),
    /// The same, with just the elements of the list or set, or the keys of the map.
    Rearranged(Sizes),
    Name,
    /// The node with any keyword fields.
    WithKeywords,
    /// The value without some of its keyword fields.
    WithFewerKeywords {
        at_any_depth: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sizes {
    Same,
    Plus(i64),
    AtMost,
    /// At most as many, and none only if there were none.
    Collapsed,
}

/// When a call throws nothing. `EmptyList`, `EmptySet` and `EmptyMap` are apart from this: they are thrown
/// exactly when the first argument is empty.
#[derive(Clone, Copy)]
pub(super) enum Needs {
    /// It may throw what it declares on any arguments.
    Unknown,
    /// The argument at this position is an integer of at least that.
    AtLeast(usize, i64),
    NotZero(usize),
    /// The second argument is an index into the first.
    Index,
    /// The same, or its size.
    IndexOrSize,
    /// The argument spells an integer.
    Numeral,
}

pub(super) fn needs(id: NativeId) -> Needs {
    use {ListNative as List, MathNative as Math, StringNative as Str};
    match id {
        NativeId::List(List::Take | List::Drop | List::UpTill) => Needs::AtLeast(0, 0),
        NativeId::List(List::Delete | List::ElementAt) | NativeId::Str(Str::CharAt) => Needs::Index,
        NativeId::List(List::FirstFew | List::LastFew | List::InsertAt) | NativeId::Str(Str::Suffix) => {
            Needs::IndexOrSize
        }
        NativeId::Math(Math::SquareRoot) => Needs::AtLeast(0, 0),
        NativeId::Math(Math::WholePower) => Needs::AtLeast(1, 0),
        NativeId::Math(Math::ToRat) => Needs::NotZero(1),
        NativeId::Chance(ChanceNative::IntBelow) => Needs::AtLeast(0, 1),
        NativeId::Str(Str::ToInt) => Needs::Numeral,
        _ => Needs::Unknown,
    }
}

pub(super) fn gives(id: NativeId) -> Gives {
    match id {
        NativeId::List(native) => list(native),
        NativeId::Set(native) => set(native),
        NativeId::Map(native) => map(native),
        NativeId::Relation(native) => relation(native),
        NativeId::Node(native) => node(native),
        NativeId::Str(StringNative::Size) => Gives::Size,
        NativeId::Str(StringNative::CharAt) => Gives::AtLeast(0),
        NativeId::Str(StringNative::FindFirst | StringNative::FindLast) => Gives::AtLeast(-1),
        NativeId::Chance(ChanceNative::IntBelow) => Gives::Below,
        NativeId::Str(_) | NativeId::Text(_) | NativeId::Math(_) | NativeId::Chance(_) => Gives::Declared,
        NativeId::Calendar(_) | NativeId::Progress(_) => Gives::Declared,
    }
}

fn list(native: ListNative) -> Gives {
    use ListNative::*;
    match native {
        Size => Gives::Size,
        IsEmpty => Gives::IsEmpty,
        First => Gives::First,
        Last => Gives::Last,
        WithoutFirst | WithoutLast => Gives::Shortened { at_start: native == WithoutFirst },
        Indices => Gives::Indices,
        UpTill => Gives::Declared,
        IndexOf | LastIndexOf => Gives::Position,
        Any | ElementAt => Gives::Key,
        Max | Min => Gives::Extreme { is_least: native == Min },
        Take | Drop => Gives::Stretch { is_start: native == Take },
        FirstAndRest | AnyAndRest => Gives::Parts,
        FirstFew | LastFew | Slice | Remove => Gives::Collection(Sizes::AtMost),
        Delete => Gives::Collection(Sizes::Plus(-1)),
        InsertAt => Gives::Collection(Sizes::Plus(1)),
        Distribution | ToMap | ToMapUnique => Gives::Collection(Sizes::Collapsed),
        Reverse | Sort | Shuffle => Gives::Rearranged(Sizes::Same),
        Distinct | ToSet => Gives::Rearranged(Sizes::Collapsed),
    }
}

fn set(native: SetNative) -> Gives {
    use SetNative::*;
    match native {
        Size => Gives::Size,
        IsEmpty => Gives::IsEmpty,
        First | Any => Gives::Key,
        Max | Min => Gives::Extreme { is_least: native == Min },
        FirstAndRest | AnyAndRest => Gives::Parts,
        ToList | Sort => Gives::Rearranged(Sizes::Same),
        Numbered | ToMapUnique => Gives::Collection(Sizes::Same),
    }
}

fn map(native: MapNative) -> Gives {
    use MapNative::*;
    match native {
        Size => Gives::Size,
        IsEmpty => Gives::IsEmpty,
        AnyKey => Gives::Key,
        Delete => Gives::WithoutKey,
        Keys => Gives::Rearranged(Sizes::Same),
        Values | Invert => Gives::Collection(Sizes::Collapsed),
        WithKeys | WithoutKeys | WithValues | WithoutValues => Gives::Collection(Sizes::AtMost),
        ToList | InvertUnique => Gives::Collection(Sizes::Same),
    }
}

fn relation(native: RelationNative) -> Gives {
    use RelationNative::*;
    match native {
        Domain | Range | Index => Gives::Collection(Sizes::Collapsed),
        Invert => Gives::Collection(Sizes::Same),
        Carrier => Gives::Parts,
    }
}

fn node(native: NodeNative) -> Gives {
    use NodeNative::*;
    match native {
        Name => Gives::Name,
        Arity => Gives::AtLeast(0),
        Children | Keywords | Make => Gives::Declared,
        SetKeywords => Gives::WithKeywords,
        Unset | UnsetEverywhere => Gives::WithFewerKeywords { at_any_depth: native == UnsetEverywhere },
    }
}
