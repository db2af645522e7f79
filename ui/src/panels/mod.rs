//! The panels, one to a file. Each draws a plain view and knows no dialect.
