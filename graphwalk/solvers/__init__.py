"""Exact solutions and determinants of M-matrices. A solver sees indices, never labels."""
