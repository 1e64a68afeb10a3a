//! The ids of the library functions that both interpreters implement.

/// Declares an enum for each group of natives, and the table from keys to them.
macro_rules! natives {
    ($($group:ident($kind:ident) { $($id:ident = $($key:literal)|+,)+ })+) => {
        /// Both interpreters match on it without a default, so a new native does not compile until it has a
        /// behaviour and a model. Functions that do the same have one id.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum NativeId {
            $($group($kind),)+
        }

        $(
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub enum $kind {
                $($id,)+
            }
        )+

        impl NativeId {
            pub const ALL: &[Self] = &[$($(Self::$group($kind::$id),)+)+];

            fn with_key(key: &str) -> Option<Self> {
                match key {
                    $($($($key)|+ => Some(Self::$group($kind::$id)),)+)+
                    _ => None,
                }
            }
        }
    };
}

impl NativeId {
    /// A key is `Module::name/arity`. Where that has several natives, the type of the last parameter follows.
    pub(crate) fn of(name: &str, arity: usize, last_type: &str) -> Option<Self> {
        let key = format!("{name}/{arity}");
        Self::with_key(&key).or_else(|| Self::with_key(&format!("{key} {last_type}")))
    }
}

natives! {
    Text(TextNative) {
        ToString = "List::toString/1" | "Set::toString/1" | "Map::toString/1" | "Node::toString/1"
            | "util::Math::toString/1",
        ToIndentedString = "List::itoString/1" | "Set::itoString/1" | "Map::itoString/1" | "Node::itoString/1",
        Print = "IO::print/1" | "IO::rprint/1",
        PrintLine = "IO::println/0" | "IO::println/1" | "IO::rprintln/1",
        PrintIndented = "IO::iprint/1",
        PrintIndentedLine = "IO::iprintln/1",
        Intercalate = "List::intercalate/2",
    }
    List(ListNative) {
        Size = "List::size/1",
        IsEmpty = "List::isEmpty/1",
        First = "List::head/1" | "List::getFirstFrom/1",
        Last = "List::last/1",
        Any = "List::getOneFrom/1",
        ElementAt = "List::elementAt/2",
        WithoutFirst = "List::tail/1",
        WithoutLast = "List::prefix/1",
        FirstFew = "List::head/2",
        LastFew = "List::tail/2",
        Take = "List::take/2",
        Drop = "List::drop/2",
        Slice = "List::slice/3",
        FirstAndRest = "List::headTail/1" | "List::pop/1",
        AnyAndRest = "List::takeOneFrom/1",
        Delete = "List::delete/2",
        Remove = "List::remove/2",
        InsertAt = "List::insertAt/3",
        Indices = "List::index/1",
        UpTill = "List::upTill/1",
        IndexOf = "List::indexOf/2",
        LastIndexOf = "List::lastIndexOf/2",
        Reverse = "List::reverse/1",
        Distinct = "List::dup/1",
        Shuffle = "List::shuffle/1" | "List::shuffle/2",
        Sort = "List::sort/1",
        Max = "List::max/1",
        Min = "List::min/1",
        Distribution = "List::distribution/1",
        ToSet = "List::toSet/1",
        ToMap = "List::toMap/1",
        ToMapUnique = "List::toMapUnique/1",
    }
    Set(SetNative) {
        Size = "Set::size/1",
        IsEmpty = "Set::isEmpty/1",
        First = "Set::getFirstFrom/1",
        Any = "Set::getOneFrom/1",
        FirstAndRest = "Set::takeFirstFrom/1",
        AnyAndRest = "Set::takeOneFrom/1",
        Max = "Set::max/1",
        Min = "Set::min/1",
        ToList = "Set::toList/1",
        Sort = "Set::sort/1",
        Numbered = "Set::index/1",
        ToMapUnique = "Set::toMapUnique/1",
    }
    Map(MapNative) {
        Size = "Map::size/1",
        IsEmpty = "Map::isEmpty/1",
        Keys = "Map::domain/1",
        Values = "Map::range/1",
        AnyKey = "Map::getOneFrom/1",
        Delete = "Map::delete/2",
        WithKeys = "Map::domainR/2",
        WithoutKeys = "Map::domainX/2",
        WithValues = "Map::rangeR/2",
        WithoutValues = "Map::rangeX/2",
        ToList = "Map::toList/1",
        Invert = "Map::invert/1",
        InvertUnique = "Map::invertUnique/1",
    }
    Relation(RelationNative) {
        Domain = "Relation::domain/1" | "ListRelation::domain/1",
        Range = "Relation::range/1" | "ListRelation::range/1",
        Carrier = "Relation::carrier/1" | "ListRelation::carrier/1",
        Invert = "Relation::invert/1" | "ListRelation::invert/1",
        Index = "Relation::index/1" | "ListRelation::index/1" | "Set::toMap/1",
    }
    Str(StringNative) {
        Size = "String::size/1",
        IsEmpty = "String::isEmpty/1",
        CharAt = "String::charAt/2",
        Chars = "String::chars/1",
        FromCode = "String::stringChar/1",
        FromCodes = "String::stringChars/1",
        IsValidCode = "String::isValidCharacter/1",
        Suffix = "String::substring/2",
        Substring = "String::substring/3",
        Contains = "String::contains/2",
        StartsWith = "String::startsWith/2",
        EndsWith = "String::endsWith/2",
        FindFirst = "String::findFirst/2",
        FindLast = "String::findLast/2",
        FindAll = "String::findAll/2",
        ReplaceAll = "String::replaceAll/3",
        ReplaceFirst = "String::replaceFirst/3",
        ReplaceLast = "String::replaceLast/3",
        Escape = "String::escape/2",
        Split = "String::split/2",
        Reverse = "String::reverse/1",
        Trim = "String::trim/1",
        ToLowerCase = "String::toLowerCase/1",
        ToUpperCase = "String::toUpperCase/1",
        Capitalize = "String::capitalize/1",
        Uncapitalize = "String::uncapitalize/1",
        Left = "String::left/2" | "String::left/3",
        Right = "String::right/2" | "String::right/3",
        Center = "String::center/2" | "String::center/3",
        Wrap = "String::wrap/2",
        Squeeze = "String::squeeze/2 str",
        Matches = "String::rexpMatch/2",
        ToInt = "String::toInt/1",
        ToIntInBase = "String::toInt/2",
        ToReal = "String::toReal/1",
        ToLocation = "String::toLocation/1",
    }
    Node(NodeNative) {
        Name = "Node::getName/1",
        Arity = "Node::arity/1",
        Children = "Node::getChildren/1",
        Keywords = "Node::getKeywordParameters/1",
        SetKeywords = "Node::setKeywordParameters/2",
        Make = "Node::makeNode/2",
        Unset = "Node::unset/1" | "Node::unset/2",
        UnsetEverywhere = "Node::unsetRec/1",
    }
    Math(MathNative) {
        Floor = "util::Math::floor/1",
        Ceiling = "util::Math::ceil/1",
        Round = "util::Math::round/1",
        Truncate = "util::Math::toInt/1",
        ToReal = "util::Math::toReal/1",
        ToRat = "util::Math::toRat/2",
        Numerator = "util::Math::numerator/1",
        Denominator = "util::Math::denominator/1",
        Remainder = "util::Math::remainder/1",
        Precision = "util::Math::precision/1",
        WithPrecision = "util::Math::precision/2",
        Scale = "util::Math::scale/1",
        Unscaled = "util::Math::unscaled/1",
        WholePower = "util::Math::pow/2 int",
        Power = "util::Math::pow/2 real",
        Pi = "util::Math::PI/0",
        E = "util::Math::E/0",
        SquareRoot = "util::Math::sqrt/1",
        Root = "util::Math::nroot/2",
        Exp = "util::Math::exp/1",
        Ln = "util::Math::ln/1",
        Log = "util::Math::log/2",
        Sin = "util::Math::sin/1",
        Cos = "util::Math::cos/1",
        Tan = "util::Math::tan/1",
    }
    Calendar(CalendarNative) {
        Date = "DateTime::createDate/3",
        Time = "DateTime::createTime/4" | "DateTime::createTime/6",
        Join = "DateTime::joinDateAndTime/2",
        Split = "DateTime::splitDateTime/1",
        AddYears = "DateTime::incrementYears/2",
        AddMonths = "DateTime::incrementMonths/2",
        AddDays = "DateTime::incrementDays/2",
        AddHours = "DateTime::incrementHours/2",
        AddMinutes = "DateTime::incrementMinutes/2",
        AddSeconds = "DateTime::incrementSeconds/2",
        AddMilliseconds = "DateTime::incrementMilliseconds/2",
        DaysBetween = "DateTime::daysDiff/2",
    }
    Progress(ProgressNative) {
        Report = "util::Monitor::jobStart/1" | "util::Monitor::jobStep/2" | "util::Monitor::jobTodo/1"
            | "util::Monitor::jobWarning/2" | "util::Monitor::jobIsCancelled/1",
        End = "util::Monitor::jobEnd/1",
    }
    Chance(ChanceNative) {
        Bool = "Boolean::arbBool/0",
        Int = "util::Math::arbInt/0",
        IntBelow = "util::Math::arbInt/1",
        Real = "util::Math::arbReal/0",
        Seed = "util::Math::arbSeed/1",
    }
}
