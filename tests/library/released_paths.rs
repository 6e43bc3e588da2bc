//! Every path that a release documented still compiles.
