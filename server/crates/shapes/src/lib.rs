//! Abstract domains for sets of Rascal values.
