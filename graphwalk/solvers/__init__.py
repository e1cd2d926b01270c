"""The three arithmetics, and beside them what they share. They see indices, never labels."""
