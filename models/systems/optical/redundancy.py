"""Rules of thumb for links that back each other up."""


def backed_up_outage_pct(optical_pct: float, radio_pct: float) -> tuple[float, float]:
    """The outage of the pair if the two fail independently, and the worst it can be."""
    return optical_pct * radio_pct / 100, min(optical_pct, radio_pct)


def mesh_connections(backbone_links: int, connections_per_link: int) -> int:
    """What a grid of nodes with four optical links each can carry: one node and its four neighbours at most."""
    return min(backbone_links, 5) * connections_per_link
