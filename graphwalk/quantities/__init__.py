"""The quantities of a walk. Each file declares some, beside their derivations."""
