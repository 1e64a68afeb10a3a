//! Random data declarations, and terms over their constructors.

use super::types::Ty;
use super::{Generator, pick_where};

const BOX: &str = "data Box[&T] = empty() | single(&T item) | many(list[&T] items, Box[&T] rest);";

#[derive(Clone)]
pub struct Constructor {
    pub name: String,
    pub ty: Ty,
    pub fields: Vec<(String, Ty)>,
    pub keywords: Vec<(String, Ty)>,
}

impl Constructor {
    pub fn named_fields(&self) -> impl Iterator<Item = &(String, Ty)> {
        self.fields.iter().chain(&self.keywords)
    }

    /// The pattern that matches it whatever its fields are.
    pub fn wildcard(&self) -> String {
        format!("{}({})", self.name, vec!["_"; self.fields.len()].join(", "))
    }
}

impl Generator {
    pub(super) fn data_declarations(&mut self) -> Vec<String> {
        let data: Vec<_> = (0..self.one_of(&[1, 1, 1, 2, 2, 3])).map(Ty::Data).collect();
        self.fill_pool(&data);
        let mut declarations: Vec<_> = data.iter().map(|ty| self.data_declaration(ty)).collect();
        for ty in self.pool.clone() {
            let Ty::Boxed(item) = &ty else { continue };
            let many = vec![("items".to_owned(), item.list()), ("rest".to_owned(), ty.clone())];
            let alternatives =
                [("empty", Vec::new()), ("single", vec![("item".to_owned(), (**item).clone())]), ("many", many)];
            let instance = |(name, fields): (&str, _)| Constructor {
                name: name.to_owned(),
                ty: ty.clone(),
                fields,
                keywords: Vec::new(),
            };
            self.constructors.extend(alternatives.map(instance));
        }
        declarations.extend(self.has_boxes().then(|| BOX.to_owned()));
        declarations.extend(self.chance(12).then(|| self.common_keyword()));
        declarations.extend((self.may_exceed_rascal() && self.chance(15)).then(|| self.exception_declaration()));
        declarations.extend(self.is_annotated.then(|| "anno int D0@mark;".to_owned()));
        declarations
    }

    pub(super) fn has_boxes(&self) -> bool {
        self.pool.iter().any(|ty| matches!(ty, Ty::Boxed(_)))
    }

    /// The first constructor has no field that could recurse.
    fn data_declaration(&mut self, ty: &Ty) -> String {
        let flat = self.several(0, 1, |g| g.one_of(&[Ty::Int, Ty::Str]));
        let mut alternatives = vec![self.alternative(ty, &flat)];
        for index in 1..self.rng.u32(2..=5) {
            let types = self.field_types(ty, index.min(2) - 1, 3.min(index + 1));
            alternatives.push(self.alternative(ty, &types));
        }
        format!("data {ty}\n  = {}\n  ;", alternatives.join("\n  | "))
    }

    fn field_types(&mut self, owner: &Ty, least: u32, most: u32) -> Vec<Ty> {
        let (least, most) = if self.chance(12) { (0, 0) } else { (least, most) };
        self.several(least, most, |g| if g.chance(40) { owner.clone() } else { g.ty() })
    }

    /// One more constructor or keyword field, for a type that another module has declared.
    pub(super) fn data_addition(&mut self) -> String {
        if self.chance(25) {
            return self.common_keyword();
        }
        let types = self.field_types(&Ty::Data(0), 1, 2);
        format!("data D0 = {};", self.alternative(&Ty::Data(0), &types))
    }

    fn alternative(&mut self, ty: &Ty, types: &[Ty]) -> String {
        let fields = types.iter().enumerate().map(|(position, ty)| {
            let earlier = types[..position].iter().filter(|other| *other == ty).count();
            (format!("{}_{earlier}", ty.field_name()), ty.clone())
        });
        let fields: Vec<_> = fields.collect();
        let keyword = self.chance(22).then(|| self.one_of(&[Ty::Int, Ty::Int, Ty::Int, Ty::Str, ty.list()]));
        let keywords = Vec::from_iter(keyword.map(|ty| (format!("{}_k", ty.field_name()), ty)));
        let mut declared: Vec<_> = fields.iter().map(|(name, ty)| format!("{ty} {name}")).collect();
        for (name, ty) in &keywords {
            let sibling = fields.iter().find(|(_, other)| other == ty).filter(|_| self.chance(50));
            let default = sibling.map_or_else(|| self.default_value(ty, Self::constant), |(name, _)| name.clone());
            declared.push(format!("{ty} {name} = {default}"));
        }
        let name = self.constructor_name(ty, types);
        self.constructors.push(Constructor { name: name.clone(), ty: ty.clone(), fields, keywords });
        format!("{name}({})", declared.join(", "))
    }

    fn common_keyword(&mut self) -> String {
        let name = self.fresh("common");
        for constructor in self.constructors.iter_mut().filter(|constructor| constructor.ty == Ty::Data(0)) {
            constructor.keywords.push((name.clone(), Ty::Int));
        }
        format!("data D0(int {name} = {});", self.default_value(&Ty::Int, Self::constant))
    }

    /// The default of a keyword field or parameter, which may have an effect or draw at random.
    pub(super) fn default_value(&mut self, ty: &Ty, plain: fn(&mut Self, &Ty) -> String) -> String {
        match self.rng.u32(..10) {
            0..6 if *ty == Ty::Int && self.has_counter => "tick()".to_owned(),
            6 | 7 if *ty == Ty::Int => {
                self.one_of(&["arbInt(3)", "arbInt(3)", "getOneFrom([1, 2])", "[1][1]"]).to_owned()
            }
            _ => plain(self, ty),
        }
    }

    /// A rival of an exception that the language throws.
    fn exception_declaration(&mut self) -> String {
        let rivals =
            ["NoSuchKey(int rival)", "NoSuchKey(str text)", "IndexOutOfBounds(value any_)", "EmptyList(int rival)"];
        format!("data RuntimeException = {};", self.one_of(&rivals))
    }

    /// Now and then the name of another constructor, where the number of fields or the first one tells them apart.
    fn constructor_name(&mut self, ty: &Ty, fields: &[Ty]) -> String {
        let is_plain = |ty: &Ty| matches!(ty, Ty::Int | Ty::Str | Ty::Data(_));
        let is_distinct = |other: &Constructor| match (other.fields.first(), fields.first()) {
            _ if other.fields.len() != fields.len() => true,
            (Some((_, theirs)), Some(ours)) => other.ty != *ty && theirs != ours && is_plain(theirs) && is_plain(ours),
            _ => false,
        };
        let known = self.constructors.clone();
        let is_free = |name: &String| known.iter().filter(|other| other.name == *name).all(is_distinct);
        let reused = self.constructor_where(|other| matches!(other.ty, Ty::Data(_))).map(|other| other.name);
        reused.filter(is_free).filter(|_| self.chance(12)).unwrap_or_else(|| self.fresh("c"))
    }

    pub(super) fn constructor_where(&mut self, wanted: impl Fn(&Constructor) -> bool) -> Option<Constructor> {
        pick_where(&mut self.rng, &self.constructors, wanted)
    }

    /// Most often one that can occur within a value of this type.
    pub(super) fn constructor_within(&mut self, ty: &Ty) -> Constructor {
        let inner = (0..4).map(|_| self.inner_ty(ty)).find(Ty::is_data);
        let within = self.constructor_where(|constructor| Some(&constructor.ty) == inner.as_ref());
        within.or_else(|| self.constructor_where(|_| true)).expect("a program has a data type")
    }

    /// An expression or a pattern, as `field` writes them.
    pub(super) fn construct(
        &mut self,
        constructor: &Constructor,
        mut field: impl FnMut(&mut Self, &Ty) -> String,
    ) -> String {
        let mut arguments: Vec<_> = constructor.fields.iter().map(|(_, ty)| field(self, ty)).collect();
        for (name, ty) in &constructor.keywords {
            arguments.extend(self.chance(35).then(|| format!("{name} = {}", field(self, ty))));
        }
        let is_qualified = matches!(constructor.ty, Ty::Data(_)) && self.chance(3);
        let qualifier = if is_qualified { format!("{}::", constructor.ty) } else { String::new() };
        format!("{qualifier}{}({})", constructor.name, arguments.join(", "))
    }
}
