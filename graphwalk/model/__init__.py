"""The walk on a graph. Labels and conventions end here; what leaves is indices and integers."""
