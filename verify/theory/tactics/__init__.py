"""The search that closes one step of a proof. It only calls the kernel's rules, so a bug here costs a proof."""
