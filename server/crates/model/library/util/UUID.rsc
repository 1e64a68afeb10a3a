@synopsis{Universally unique identifiers.}
module util::UUID

@synopsis{A new identifier, as a location with the scheme `uuid`.}
@effect{world}
java loc uuid();

@synopsis{A new identifier, as a number.}
@effect{world}
java int uuidi();
