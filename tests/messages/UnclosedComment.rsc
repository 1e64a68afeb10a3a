module UnclosedComment

/* a comment
