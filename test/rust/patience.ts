// Imported before the client: on a busy machine, rust-analyzer's first answer can take more than its usual minute.
process.env.LSP_PATIENCE ??= "300000";
