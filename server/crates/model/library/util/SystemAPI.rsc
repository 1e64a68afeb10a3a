@synopsis{The environment of the running program.}
module util::SystemAPI

import Exception;

@synopsis{A property of the Java virtual machine.}
@effect{world}
java str getSystemProperty(str name) throws Java;

@synopsis{All properties of the Java virtual machine.}
@effect{world}
java map[str, str] getSystemProperties();

@synopsis{The environment variables.}
@effect{world}
java map[str, str] getSystemEnvironment();
