@synopsis{What a program can ask of the editor that runs it.}
module util::IDEServices

extend Message;
extend analysis::diff::edits::TextEdits;

import Exception;

@synopsis{A web page, or a server of them.}
data Content;

@synopsis{A column of the editor's window.}
alias ViewColumn = int;

@synopsis{The actions that would mend what a message reports.}
data Message(list[CodeAction] fixes = []);

@synopsis{An entry of a menu, which makes edits and then runs a command.}
data CodeAction(list[FileSystemChange] edits = [], Command command = noop(), str title = command.title) = action();

@synopsis{What a language server can be asked to do. A language adds its own.}
data Command(str title = "") = noop();

@synopsis{The column that has the focus.}
ViewColumn activeViewColumn() = -1;

@synopsis{The column beside the one that has the focus.}
ViewColumn besideViewColumn() = -2;

@synopsis{One of the columns 1 to 9.}
ViewColumn normalViewColumn(int column) = column when 0 < column, column < 10;

@synopsis{Opens a page in a browser.}
@effect{world}
java void browse(loc page, str title = "<page>", ViewColumn viewColumn = -1) throws IO, Java;

@synopsis{Opens a file in the editor.}
@effect{world}
java void edit(loc file, ViewColumn viewColumn = -1) throws IO, Java;

@synopsis{Has the editor change files.}
@effect{world}
java void applyFileSystemEdits(list[FileSystemChange] edits) throws IO, Java, PathNotFound;

@synopsis{The older name of `applyFileSystemEdits`.}
void applyDocumentsEdits(list[FileSystemChange] edits) = applyFileSystemEdits(edits);

@synopsis{Shows a message.}
@effect{world}
java void showMessage(Message message) throws IO, Java;

@synopsis{Adds a message to the log.}
@effect{world}
java void logMessage(Message message) throws IO, Java;

@synopsis{Marks the places of these messages in the editor.}
@effect{world}
java void registerDiagnostics(list[Message] messages) throws IO, Java;

@synopsis{Removes the marks from these files.}
@effect{world}
java void unregisterDiagnostics(list[loc] files) throws IO, Java;

@synopsis{Serves the content, and opens it in a browser.}
@foreign
java void showInteractiveContent(Content content, str title = "", ViewColumn viewColumn = 1);

@synopsis{Makes the edits of an action, and gives the result of its command.}
@foreign
java value testCodeAction(CodeAction action, value(Command) evaluator = value(noop()) { return true; });
