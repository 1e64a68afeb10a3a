//! A concrete interpreter for Rascal.
