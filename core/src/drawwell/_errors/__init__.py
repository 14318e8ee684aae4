"""Problems with input, and the hints that say how to fix them."""
