"""Ways to turn a goal into easier ones. Each proposes rules of the kernel."""
