if vim.b.did_indent then
  return
end
vim.b.did_indent = 1

vim.bo.indentexpr = "v:lua.require'rascal-light.indent'.of_line(v:lnum)"
vim.bo.indentkeys = "0{,0},0),0],0<Bar>,0=case ,0=default:,0=when ,!^F,o,O"
vim.b.undo_indent = "setlocal indentexpr< indentkeys<"
