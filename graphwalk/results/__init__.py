"""What quantities return: read-only mappings from nodes to exact or proved values."""
