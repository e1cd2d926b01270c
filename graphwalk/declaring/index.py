# Written by scripts/stubs.py from the declarations in graphwalk/quantities. Do not edit.

FILES: dict[str, list[str]] = {
    "centrality": ["centrality"],
    "flux": ["flux"],
    "formula": [],
    "hitting": ["commute", "hitting"],
    "limit": ["stationary"],
    "long_run": ["absorption", "stationary"],
    "matrices": ["matrix"],
    "minors": ["minors", "trees"],
    "networks": ["kemeny", "resistance"],
    "pagerank": ["pagerank"],
    "rewards": ["reward"],
    "sensitivity": ["sensitivity"],
    "stationary": ["stationary"],
    "steps": ["step"],
    "structure": ["info"],
}

SUMMARIES = {
    "absorption": "which closed class the walk ends in, and how soon",
    "centrality": "current-flow closeness or betweenness, or Markov centrality",
    "commute": "expected steps from one node to another and back",
    "flux": "the paths and the rate from one set to another",
    "hitting": "expected steps to reach a set, or the chance of it",
    "info": "classes, periods, reversibility and the answer's size",
    "kemeny": "Kemeny's constant",
    "matrix": "the transition, fundamental, passage or another matrix",
    "minors": "degrees, principal minors of D - A, and their products",
    "pagerank": "PageRank, with exact damping",
    "resistance": "effective resistance, or the Kirchhoff index",
    "reward": "the expected total of costs or rewards, or their average",
    "sensitivity": "the derivative of the equilibrium by one weight",
    "stationary": "the equilibrium of each closed class",
    "step": "the distribution after N steps, or at a time",
    "trees": "the total weight of spanning trees",
}
