"""Takes measurements: `planning` says what, `schedule` when, `sampler` how; `runner` joins them."""
