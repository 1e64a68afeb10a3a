//! What the operations on shapes have come to.

use std::sync::Arc;

use rascal_light_model::{ConstructorId, Name, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::union::Members;
use crate::{Alt, Filter, Kinds, Shape};

#[derive(Default)]
pub(crate) struct Memo {
    pub declared: FxHashMap<Type, Shape>,
    pub fields: FxHashMap<ConstructorId, Alt>,
    pub joins: FxHashMap<(Shape, Shape), Shape>,
    pub wide_joins: FxHashMap<Members, Shape>,
    pub exact_joins: FxHashMap<(Shape, Shape), Shape>,
    pub unions: FxHashMap<(Shape, Shape), Shape>,
    pub meets: FxHashMap<(Shape, Shape), Shape>,
    pub tidied: FxHashMap<Shape, Shape>,
    pub differences: FxHashMap<(Shape, Shape, u8), Shape>,
    pub matching: FxHashMap<(Filter, Shape), Shape>,
    pub may_match: FxHashMap<(Filter, Shape), bool>,
    pub may_hold: FxHashMap<(Filter, Shape), bool>,
    pub rejected: FxHashMap<(Filter, Shape), Shape>,
    pub found: FxHashMap<(Filter, Shape), Shape>,
    pub holders: FxHashMap<(Filter, Shape), Arc<FxHashSet<Shape>>>,
    pub spelled: FxHashMap<[Shape; 3], Shape>,
    pub with_kinds: FxHashMap<(Shape, Kinds), Shape>,
    pub namesakes: FxHashMap<Name, Vec<ConstructorId>>,
}
