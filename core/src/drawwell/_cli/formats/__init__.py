"""What an output format of `drawwell sample` is, and those that need no other library."""
