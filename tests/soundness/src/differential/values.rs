//! Reads a value as Rascal prints it. Our own interpreter would not do: it is what is being tested, and it would
//! apply a function that is named like a constructor.

use rascal_light_model::core::Literal;
use rascal_light_model::{ConstructorId, Name, Types};
use rascal_light_runtime::{Fields, Location, Position, Region, Value};

/// `None` for a function or a reified type, and for a constructor that `types` lacks.
pub fn read(text: &str, types: &Types) -> Option<Value> {
    let mut reader = Reader { rest: text, types };
    reader.value().filter(|_| reader.rest.is_empty())
}

struct Reader<'a> {
    rest: &'a str,
    types: &'a Types,
}

impl<'a> Reader<'a> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|next| !belongs(next)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn until(&mut self, end: char) -> Option<&'a str> {
        let (taken, rest) = self.rest.split_once(end)?;
        self.rest = rest;
        Some(taken)
    }

    fn word(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        self.take_while(|next| next.is_alphanumeric() || "_-+.".contains(next))
    }

    fn items<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            (items.is_empty() || self.eat(",")).then_some(())?;
            items.push(item(self)?);
        }
        Some(items)
    }

    fn value(&mut self) -> Option<Value> {
        if self.eat("[") {
            self.items("]", Self::value).map(Value::list)
        } else if self.eat("{") {
            self.items("}", Self::value).map(Value::set)
        } else if self.eat("<") {
            self.items(">", Self::value).map(Value::tuple)
        } else if self.eat("(") {
            self.items(")", |this| this.value().filter(|_| this.eat(":")).zip(this.value())).map(Value::map)
        } else if self.eat("|") {
            self.location()
        } else if self.eat("$") {
            Value::literal(&Literal::DateTime(self.until('$')?.into()))
        } else if self.eat("\"") {
            let text = self.string()?;
            Some(if self.eat("(") { Value::Node(text.into(), self.fields()?) } else { Value::string(text) })
        } else {
            let word = self.word();
            if self.eat("(") { self.constructor(word) } else { scalar(word) }
        }
    }

    fn string(&mut self) -> Option<String> {
        let mut text = String::new();
        loop {
            text += self.take_while(|next| next != '"' && next != '\\');
            let mut characters = self.rest.chars();
            if characters.next()? == '"' {
                self.rest = characters.as_str();
                return Some(text);
            }
            let (escape, rest) = (characters.next()?, characters.as_str());
            let digits = ['a', 'u', 'U'].iter().position(|&kind| kind == escape).map_or(0, |index| 2 + 2 * index);
            let (code, rest) = rest.split_at_checked(digits)?;
            self.rest = rest;
            text.push(match escape {
                'a' | 'u' | 'U' => char::from_u32(u32::from_str_radix(code, 16).ok()?)?,
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'f' => '\x0c',
                'b' => '\x08',
                other => other,
            });
        }
    }

    fn location(&mut self) -> Option<Value> {
        let mut location = Location::parse(self.until('|')?)?;
        if self.eat("(") {
            let numbers = self.until(')')?.split(',').map(|number| number.trim_matches(['<', '>']).parse().ok());
            let position = |line, column| Position { line, column };
            location.region = Some(match numbers.collect::<Option<Vec<_>>>()?[..] {
                [offset, length] => Region { offset, length, lines: None },
                [offset, length, a, b, c, d] => {
                    Region { offset, length, lines: Some((position(a, b), position(c, d))) }
                }
                _ => return None,
            });
        }
        Some(Value::Loc(location.into()))
    }

    /// The name of a keyword field or annotation, with its `=`, if one comes next.
    fn label(&mut self) -> Option<Name> {
        let before = self.rest;
        let label = Some(self.word().into()).filter(|_| self.eat("="));
        if label.is_none() {
            self.rest = before;
        }
        label
    }

    /// An annotation counts as a keyword field, as in later Rascal.
    fn fields(&mut self) -> Option<Fields> {
        let field = |this: &mut Self| Some((this.label(), this.value()?));
        let mut all = self.items(")", field)?;
        if self.eat("[") {
            all.extend(self.items("]", |this| this.eat("@").then(|| field(this))?)?);
        }
        let positional = all.iter().filter(|(name, _)| name.is_none()).map(|(_, value)| value.clone()).collect();
        Some(Fields::new(positional, all.into_iter().filter_map(|(name, value)| Some((name?, value))).collect()))
    }

    fn constructor(&mut self, name: &str) -> Option<Value> {
        let (fields, types) = (self.fields()?, self.types);
        let (id, _) = (0..).map(ConstructorId).zip(&types.constructors).find(|(_, constructor)| {
            let fit = constructor.fields.iter().zip(fields.iter()).all(|(field, value)| value.fits(&field.ty, types));
            constructor.name == name && constructor.fields.len() == fields.len() && fit
        })?;
        Some(Value::Constructor(id, fields))
    }
}

fn scalar(word: &str) -> Option<Value> {
    Value::literal(&match (word.parse(), word.parse(), word.split_once('r')) {
        (Ok(truth), ..) => Literal::Bool(truth),
        (_, Ok(number), _) => Literal::Int(number),
        (.., Some((numerator, ""))) => Literal::Rat(numerator.parse().ok()?, 1.into()),
        (.., Some((numerator, denominator))) => Literal::Rat(numerator.parse().ok()?, denominator.parse().ok()?),
        _ => Literal::Real(word.into()),
    })
}
