@synopsis{What a tool reports about a place.}
module Message

@synopsis{An error, a warning or a remark.}
data Message(list[Message] causes = [])
  = error(str msg, loc at)
  | error(str msg)
  | warning(str msg, loc at)
  | info(str msg, loc at)
  ;

@synopsis{The messages as text.}
@effect{world}
java str write(list[Message] messages, list[loc] roots = []);

@synopsis{The messages as text.}
@effect{world}
java str writeMessages(list[Message] messages, loc projectRoot = |unknown:///|);

@synopsis{Prints the messages.}
@effect{world}
java void printMessages(list[Message] messages, loc projectRoot = |unknown:///|);

@synopsis{Prints the messages, and gives an exit status.}
@effect{world}
java int mainMessageHandler(
  list[Message] messages, loc projectRoot = |unknown:///|, bool errorsAsWarnings = false,
  bool warningsAsErrors = false
);
