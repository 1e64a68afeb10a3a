//! Workspace state and editor features for Rascal.
